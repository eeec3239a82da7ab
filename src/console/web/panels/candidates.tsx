import { useEffect, useMemo } from 'preact/hooks';
import { searchWorth } from '../../../audit/why.ts';
import { capitalised, clock, counted } from '../../../audit/words.ts';
import type { Point } from '../../../grid/geometry.ts';
import type { EventOf } from '../../../mission/events.ts';
import { describeTeamTerms, isTeamTerm, leftTo } from '../../../planner/team/terms.ts';
import type { Candidate } from '../../../planner/types.ts';
import { shortEntropyText } from '../../wording.ts';
import type { Ranked } from '../ranking.ts';

const MOST_ROWS = 30;

const figureText = (value: number) =>
  Math.abs(value) >= 100 || value === 0 ? value.toFixed(0) : value.toPrecision(Math.abs(value) < 1 ? 2 : 3);

interface Column {
  heading: string;
  hint: string;
  text(value: number, candidate: Candidate): string;
}

/** A term that is not here gets a column under its own name. Null is for one that another column includes, or that takes no part in the ranking. */
const TERM_COLUMNS: Record<string, Column | null> = {
  likelyGain: {
    heading: 'Likely',
    hint: 'Nats of the map that are likely to be seen, allowing for walls not yet mapped',
    text: figureText,
  },
  searchGain: {
    heading: 'Search',
    hint: 'Nats of floor that the camera has not searched, times their weight',
    text: (_, candidate) => figureText(searchWorth(candidate)),
  },
  searchWeight: null,
  unsearchedM2: null,
  visits: null,
  turnRad: { heading: 'Turn', hint: 'The turn to set off', text: (angle) => `${Math.round((180 * angle) / Math.PI)}°` },
  commitment: { heading: 'Kept', hint: 'The goal in hand counts this many times', text: (factor) => `×${factor}` },
  tidying: {
    heading: 'Tidy',
    hint: 'Only small gains are left, so this one counts this many times',
    text: (factor) => `×${factor}`,
  },
  frontierCells: { heading: 'Cells', hint: 'Cells in its frontier', text: String },
  straightM: { heading: 'Straight', hint: 'Metres to its frontier in a straight line', text: figureText },
  boundaryM: { heading: 'To boundary', hint: 'Metres from there to the boundary', text: figureText },
  wallViewM: { heading: 'Unmapped', hint: 'Metres beyond the mapped floor', text: figureText },
  blockedM: { heading: 'Blocked', hint: 'Metres from the obstacle to where the robot wants to go', text: figureText },
};

function termColumns(shown: Ranked[]): (Column & { name: string })[] {
  const present = new Set(shown.flatMap(({ candidate }) => Object.keys(candidate.terms ?? {})));
  const names = [...new Set([...Object.keys(TERM_COLUMNS), ...present])].filter(
    (name) => present.has(name) && !isTeamTerm(name),
  );
  return names.flatMap((name) => {
    const column = Object.hasOwn(TERM_COLUMNS, name)
      ? TERM_COLUMNS[name]
      : { heading: name, hint: name, text: figureText };
    return column ? [{ ...column, name }] : [];
  });
}

/** A teammate's terms get no columns, since a team of eight would need fourteen. */
function Utility({ candidate }: { candidate: Candidate }) {
  const { excluded, utility } = candidate;
  const [teammate, reasons] = [leftTo(candidate), describeTeamTerms(candidate)];
  const left = teammate && `left to ${teammate}`;
  const figure = excluded ?? (utility === null ? '–' : figureText(utility));
  return (
    <td title={capitalised(reasons.join('; ')) || undefined}>
      {(excluded === 'teammate' && left) || `${figure}${reasons.length > 0 ? '*' : ''}`}
    </td>
  );
}

interface Props {
  /** How utility is made up, in words. */
  utility: string;
  decision: EventOf<'decision'> | null;
  frontiers: Ranked[];
  onPoint(point: Point | null): void;
}

export function Candidates({ utility, decision, frontiers, onPoint }: Props) {
  useEffect(() => () => onPoint(null), [frontiers, onPoint]);
  const columns = useMemo(() => termColumns(frontiers.slice(0, MOST_ROWS)), [frontiers]);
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
          <td>{`${candidate.x.toFixed(1)}, ${candidate.y.toFixed(1)}`}</td>
          <td>{figureText(candidate.gain)}</td>
          <td>{candidate.pathM?.toFixed(1) ?? '–'}</td>
          {columns.map(({ name, text }) => (
            <td key={name}>{candidate.terms?.[name] === undefined ? '' : text(candidate.terms[name], candidate)}</td>
          ))}
          <Utility candidate={candidate} />
        </tr>
      )),
    [frontiers, columns, onPoint],
  );

  if (!decision) return <p class="faint">No decision yet.</p>;
  return (
    <table class="candidates">
      <caption>
        Decision {decision.n} at {clock(decision.timeS)} · {shortEntropyText(decision.entropy)} ·{' '}
        {frontiers.length > MOST_ROWS
          ? `top ${MOST_ROWS} of ${frontiers.length}`
          : counted(frontiers.length, 'candidate')}
        . {capitalised(utility)}.
        {frontiers.some(({ candidate }) => describeTeamTerms(candidate).length > 0) && ' * Allows for a teammate.'}
      </caption>
      <thead>
        <tr>
          <th>#</th>
          <th>Place</th>
          <th title="Nats of entropy in view from there">Gain</th>
          <th title="Metres to drive">Path</th>
          {columns.map(({ name, heading, hint }) => (
            <th key={name} title={hint}>
              {heading}
            </th>
          ))}
          <th>Utility</th>
        </tr>
      </thead>
      <tbody>{rows}</tbody>
    </table>
  );
}
