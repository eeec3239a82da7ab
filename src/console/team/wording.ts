// Words on a team that the page and `sortie ctl` share. Nothing here may need Node.
import { CANCEL_UNCONFIRMED } from '../../audit/end-words.ts';
import { capitalised, clock, counted, place } from '../../audit/words.ts';
import { contactWord } from '../base/wording.ts';
import { isGrave, PHASE_WORDS } from '../wording.ts';
import type { Fate, Halt, MemberView, TeamArtifact, TeamReceipt, TeamZone } from './protocol.ts';

export type Tone = 'good' | 'neutral' | 'warning' | 'danger';

export interface Remark {
  tone: Tone;
  text: string;
}

/** Something that calls for the supervisor. Its key lasts as long as it does. */
export interface Trouble extends Remark {
  key: string;
  advice?: string;
}

const CALM_PHASES = ['exploring', 'selecting', 'navigating', 'returningHome'];

/** Whether all that is shown of it is old. A simulated robot is seen even where its radio does not reach. */
export function isUnheard({ status, radio }: MemberView): boolean {
  return !status || (radio !== undefined && !radio.inContact && !status.end);
}

export function phaseOf(robot: MemberView): Remark {
  const { status, radio, passedOn, missionId } = robot;
  if (!status) return { tone: 'neutral', text: missionId && !radio && !passedOn ? 'Not set off yet' : 'Unknown' };
  const { phase, end } = status;
  if (end) return { tone: 'neutral', text: end.home === 'reached' ? 'Ended, home' : end.stopped ? 'Stopped' : 'Ended' };
  if (isUnheard(robot)) return { tone: 'neutral', text: `Last: ${PHASE_WORDS[phase]}` };
  const tone = CALM_PHASES.includes(phase) ? 'good' : phase === 'linkLost' ? 'danger' : 'warning';
  return { tone, text: PHASE_WORDS[phase] };
}

/** Null where no radio stands between the robot and its supervisor. */
export function contactOf({ status, radio, passedOn }: MemberView): Remark | null {
  if (passedOn) return { tone: 'warning', text: `Heard of ${clock(passedOn.ageS)} ago` };
  if (radio) {
    return { tone: radio.copy.complete ? 'neutral' : radio.inContact ? 'good' : 'warning', text: contactWord(radio) };
  }
  if (!status?.contact || status.end) return null;
  const { up, sinceS } = status.contact;
  return up
    ? { tone: 'good', text: 'In contact' }
    : { tone: 'warning', text: `No contact for ${clock(status.timeS - sinceS)}` };
}

/** Gravest first. */
export function troublesOf({ status, radio, passedOn, halt }: MemberView): Trouble[] {
  const { end, goal, link, phase, proposal, alerts = [], missing = [] } = status ?? {};
  const all: Trouble[] = [];
  const add = (holds: unknown, tone: Tone, key: string, text: string, advice?: string) =>
    holds && all.push({ tone, key, text, advice });
  const cancelUnconfirmed = goal?.cancelUnconfirmed || end?.cancelUnconfirmed;
  const byHand = 'Use its own emergency stop.';
  add(cancelUnconfirmed, 'danger', 'cancel', CANCEL_UNCONFIRMED, byHand);
  add(end?.stopped === false && !cancelUnconfirmed, 'danger', 'unseen', 'It was NOT seen to stop.', byHand);
  add(end?.reason === 'fault', 'danger', 'fault', `A fault ended its mission: ${end?.detail}`);
  add(link?.up === false && !end && phase !== 'waiting', 'danger', 'link', 'Its link to the robot is down.');
  add(radio?.problem, radio?.inContact ? 'danger' : 'warning', 'radio', `${capitalised(radio?.problem ?? '')}.`);
  add(halt === 'waiting', 'danger', 'stop', 'The stop has NOT reached it.', 'The base keeps trying.');
  for (const alert of alerts) {
    add(true, isGrave(alert) ? 'danger' : 'warning', `${alert.kind} ${alert.sinceS}`, alert.cause, alert.advice);
  }
  add(end?.home === 'unreachable' || end?.home === 'late', 'warning', 'away', 'It did NOT get home.');
  add(phase === 'holding' && !goal, 'warning', 'hold', 'It waits for you.', 'Send it home, or resume to try again.');
  add(phase === 'waiting', 'warning', 'waiting', `Waiting for its ${missing.join(' and ') || 'data'}.`);
  add(
    proposal,
    'warning',
    `proposal ${proposal?.decision}`,
    `Its goal ${proposal && place(proposal)} awaits approval.`,
  );
  add(passedOn && !radio, 'warning', 'stranger', 'Known only from teammates. This base cannot command it.');
  return all.sort((a, b) => Number(b.tone === 'danger') - Number(a.tone === 'danger'));
}

const HALT_WORDS: Record<Halt, string> = {
  untold: 'NOT told to stop',
  waiting: 'NOT reached by the stop, and may be driving on',
  unconfirmed: 'Ended, but NOT seen to stop',
  told: 'Told, but not yet seen to stop',
  stopped: 'Seen to stop',
};

/** Who stands how after a stop for all, the most doubtful first. */
export function rollCall(robots: readonly MemberView[]): Remark & { groups: { halt: Halt; text: string }[] } {
  const groups = (Object.keys(HALT_WORDS) as Halt[]).flatMap((halt) => {
    const names = robots.filter((robot) => robot.halt === halt).map(({ name }) => name);
    return names.length > 0 ? { halt, text: `${HALT_WORDS[halt]}: ${names.join(', ')}.` } : [];
  });
  const stopped = robots.filter(({ halt }) => halt === 'stopped').length;
  if (stopped === robots.length) return { tone: 'good', text: 'Every robot has been seen to stop.', groups: [] };
  return { tone: 'danger', text: `Only ${stopped} of ${counted(robots.length, 'robot')} seen to stop.`, groups };
}

const FATE_WORDS: Record<Fate['status'], string> = {
  refused: 'REFUSED by',
  waiting: 'waiting to reach',
  recorded: 'recorded by',
  checked: 'would be taken by',
  ended: 'too late for',
};

/** Says each thing once, with all the robots that it is said of. */
function gathered(fates: Fate[], saidOf: (fate: Fate) => string[]): [said: string, names: string][] {
  const names = new Map<string, string[]>();
  for (const fate of fates) for (const said of saidOf(fate)) names.set(said, [...(names.get(said) ?? []), fate.robot]);
  return [...names].map(([said, robots]) => [said, robots.join(', ')]);
}

export function fatesText({ fates }: TeamReceipt): string {
  return (Object.keys(FATE_WORDS) as Fate['status'][])
    .flatMap((status) =>
      gathered(fates, (fate) => (fate.status === status ? [fate.why ? ` (${fate.why})` : ''] : [])).map(
        ([why, names]) => `${FATE_WORDS[status]} ${names}${why}`,
      ),
    )
    .join('; ');
}

export function warningsOf({ fates }: TeamReceipt): string[] {
  return gathered(fates, ({ warnings = [] }) => warnings).map(([warning, names]) => `${names}: ${warning}`);
}

/** A mission that is over needs no command, but some robot must have taken it. */
export function wasTaken({ fates }: TeamReceipt): boolean {
  return fates.every(({ status }) => status !== 'refused') && fates.some(({ status }) => status !== 'ended');
}

export function originText({ foundAtS, holders }: TeamArtifact): string {
  const [finder, ...others] = holders.map(({ robot }) => robot);
  const names = others.length > 2 ? `${finder} and ${others.length} others` : [finder, ...others].join(', ');
  return foundAtS === null ? `${names}, passed on by a teammate` : `${clock(foundAtS)} · ${names}`;
}

export function holdersText({ robots, waiting }: TeamZone, teamSize: number): string {
  const have = robots.length === teamSize ? 'all robots' : robots.join(', ');
  return [have, waiting.length > 0 && `NOT yet at ${waiting.join(', ')}`].filter(Boolean).join('; ');
}
