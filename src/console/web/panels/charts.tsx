import { useMemo } from 'preact/hooks';
import type { HistoryPart } from '../../protocol.ts';
import { shortEntropyText } from '../../wording.ts';
import { COLOURS } from '../palette.ts';
import { Chart } from './chart.tsx';

/** Coverage and entropy against the simulator's truth where there is one; else area and nats. */
export function Charts({ history: { samples, feed }, cursorS }: { history: HistoryPart; cursorS: number | null }) {
  const series = useMemo(
    () => ({
      timesS: samples.map(({ timeS }) => timeS),
      extent: samples.map(({ truth, areaM2 }) => (truth ? 100 * truth.coverage : areaM2)),
      entropy: samples.map(({ truth, informationNats }) => (truth ? 100 * truth.entropyRemoved : informationNats)),
    }),
    [samples],
  );
  const marks = useMemo(
    () => feed.flatMap(({ timeS, entropy }) => (entropy ? [{ timeS, label: shortEntropyText(entropy) }] : [])),
    [feed],
  );
  const hasTruth = samples[0]?.truth !== undefined;
  const shared = { timesS: series.timesS, marks, cursorS };

  return (
    <div class="charts">
      <Chart
        {...shared}
        title={hasTruth ? 'Coverage' : 'Area mapped'}
        unit={hasTruth ? '%' : 'm²'}
        colour={COLOURS.trail}
        values={series.extent}
      />
      <Chart
        {...shared}
        title="Entropy removed"
        unit={hasTruth ? '%' : 'nats'}
        colour={COLOURS.boundary}
        values={series.entropy}
      />
    </div>
  );
}
