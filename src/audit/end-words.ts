// How a mission ended, for the terminal, the page and the report. Nothing here may need Node.
import type { EndReason, HomeResult } from '../mission/events.ts';
import { capitalised, counted } from './words.ts';

interface Why {
  reason: EndReason;
  detail: string;
}

/** The shares need the simulator's truth. */
export interface Achieved {
  areaM2: number;
  coverage?: number | null;
  searched?: number | null;
  artifacts?: { found: number } | null;
}

const REASONS: Record<Exclude<EndReason, 'fault'>, string> = {
  explored: 'nothing is left to explore',
  'negligible-gain': 'the rest is not worth the drive',
  unreachable: 'the rest is out of reach',
  'time-limit': 'time was up',
  battery: 'the battery ran low',
  'operator-stop': 'the operator ended the mission',
};

/** The openings of a detail that only say its reason again. */
const REPEATS =
  /^(no frontier is left|the frontiers that are left would show next to nothing|the time limit was reached|turned home for the [a-z ]+|the operator [a-z ]+)([,;] |$)/;

const HOME_WORDS: Record<HomeResult, string> = {
  reached: 'The robot is home.',
  unreachable: 'The robot could NOT get home.',
  late: 'Time ran out before the robot got home.',
  'not-asked': '',
};

/** Rounded down, so that 100% means all. */
export const percent = (share: number) => `${(Math.floor(1000 * share + 1e-9) / 10).toFixed(1)}%`;

function achievement({ areaM2, coverage, searched, artifacts }: Achieved): string {
  const deeds = [
    `mapped ${typeof coverage === 'number' ? percent(coverage) : `${Math.round(areaM2)} m²`}`,
    typeof searched === 'number' && `searched ${percent(searched)}`,
    artifacts && `found ${counted(artifacts.found, 'artifact')}`,
  ].filter(Boolean);
  return deeds.join(', ').replace(/, (?!.*,)/, ' and ');
}

/** One short sentence, which leads with what was achieved. Only a fault comes before that. */
export function endSentence({ reason }: Pick<Why, 'reason'>, achieved: Achieved): string {
  const done = achievement(achieved);
  return reason === 'fault'
    ? `A fault ended the mission, which had ${done}.`
    : `${capitalised(done)}; ${REASONS[reason]}.`;
}

/** What the detail adds to that sentence, or nothing. */
export function endDetail({ detail }: Pick<Why, 'detail'>): string {
  const added = detail.replace(REPEATS, '').replace(/^apart from /, 'left: ');
  return added && `${capitalised(added.replace(/\.$/, ''))}.`;
}

export const CANCEL_UNCONFIRMED = 'Cancel not confirmed: the robot may still be driving.';

/** Where the robot is. It is called stopped only where poses showed that. */
export function robotSentence(end: {
  home: HomeResult | null;
  cancelUnconfirmed: boolean;
  stopped: boolean | null;
}): string {
  if (end.cancelUnconfirmed) return CANCEL_UNCONFIRMED;
  const home = HOME_WORDS[end.home ?? 'not-asked'];
  if (end.stopped === false)
    return `${home} ${home ? 'It' : 'The robot'} has no goal, but was NOT seen to stop.`.trim();
  return home || (end.stopped ? 'The robot stopped where it was.' : '');
}
