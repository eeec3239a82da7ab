import { useEffect, useMemo } from 'preact/hooks';
import { clock, counted, place } from '../../../audit/words.ts';
import type { Point } from '../../../grid/geometry.ts';
import type { EventOf } from '../../../mission/events.ts';
import { shortEntropyText } from '../../wording.ts';
import type { Ranked } from '../ranking.ts';

const MOST_ROWS = 30;

const figureText = (value: number) => (Math.abs(value) >= 100 ? value.toFixed(0) : value.toPrecision(3));

interface Props {
  decision: EventOf<'decision'> | null;
  frontiers: Ranked[];
  onPoint(point: Point | null): void;
}

export function Candidates({ decision, frontiers, onPoint }: Props) {
  useEffect(() => () => onPoint(null), [frontiers, onPoint]);
  const rows = useMemo(
    () =>
      frontiers.slice(0, MOST_ROWS).map(({ candidate, rank, colour }, index) => (
        <tr
          key={index}
          class={rank === null ? 'faint' : rank === 1 ? 'winner' : ''}
          onPointerEnter={() => onPoint(candidate)}
          onPointerLeave={() => onPoint(null)}
        >
          <td>
            <i class="dot" style={rank === null ? {} : { background: colour, borderColor: colour }} />
            {rank}
          </td>
          <td>{place(candidate)}</td>
          <td>{figureText(candidate.gain)}</td>
          <td>{candidate.pathM?.toFixed(1) ?? '–'}</td>
          <td>{candidate.excluded ?? (candidate.utility === null ? '–' : figureText(candidate.utility))}</td>
        </tr>
      )),
    [frontiers, onPoint],
  );

  if (!decision) return <p class="faint">No decision yet.</p>;
  return (
    <table>
      <caption>
        Decision {decision.n} at {clock(decision.timeS)} · {shortEntropyText(decision.entropy)} ·{' '}
        {frontiers.length > MOST_ROWS
          ? `top ${MOST_ROWS} of ${frontiers.length}`
          : counted(frontiers.length, 'candidate')}
      </caption>
      <thead>
        <tr>
          <th>Rank</th>
          <th>Place</th>
          <th>Gain, nats</th>
          <th>Path, m</th>
          <th>Utility</th>
        </tr>
      </thead>
      <tbody>{rows}</tbody>
    </table>
  );
}
