import { useMemo } from 'preact/hooks';
import type { HistoryPart, Sample } from '../../protocol.ts';
import { shortEntropyText } from '../../wording.ts';
import { COLOURS } from '../palette.ts';
import { Chart } from './chart.tsx';

/** Floor and entropy against the simulator's truth where there is one; else in square metres and nats. */
export function Charts({ history: { samples, feed }, cursorS }: { history: HistoryPart; cursorS: number | null }) {
  const hasTruth = samples[0]?.truth !== undefined;
  const { timesS, floor, entropy } = useMemo(() => {
    const curve = (
      title: string,
      colour: string,
      share: (sample: Sample) => number | undefined,
      amount: typeof share,
    ) => ({
      title,
      colour,
      values: samples.map((sample) => (hasTruth ? 100 * (share(sample) ?? 0) : (amount(sample) ?? 0))),
    });
    const searches = samples.at(-1)?.searchedM2 !== undefined;
    const mappedTitle = searches ? 'Mapped' : hasTruth ? 'Coverage' : 'Area mapped';
    const mapped = curve(
      mappedTitle,
      COLOURS.trail,
      ({ truth }) => truth?.coverage,
      ({ areaM2 }) => areaM2,
    );
    const searched = curve(
      'Searched',
      COLOURS.searched,
      ({ truth }) => truth?.searched,
      ({ searchedM2 }) => searchedM2,
    );
    return {
      timesS: samples.map(({ timeS }) => timeS),
      floor: searches ? [mapped, searched] : [mapped],
      entropy: [
        curve(
          'Entropy removed',
          COLOURS.boundary,
          ({ truth }) => truth?.entropyRemoved,
          (each) => each.informationNats,
        ),
      ],
    };
  }, [samples, hasTruth]);
  const marks = useMemo(
    () => feed.flatMap(({ timeS, entropy }) => (entropy ? [{ timeS, label: shortEntropyText(entropy) }] : [])),
    [feed],
  );
  const shared = { timesS, marks, cursorS };

  return (
    <div class="charts">
      <Chart {...shared} curves={floor} unit={hasTruth ? '%' : 'm²'} />
      <Chart {...shared} curves={entropy} unit={hasTruth ? '%' : 'nats'} />
    </div>
  );
}
