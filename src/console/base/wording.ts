// Words that a base's page and the terminal share. Nothing here may need Node.
import { capitalised, clock, place } from '../../audit/words.ts';
import type { Point } from '../../grid/geometry.ts';
import type { OutboxLine, RobotReport } from './protocol.ts';

/** Less than this is the usual wait for the next call. */
const NOTABLY_BEHIND_S = 5;

export function isBehind({ copy }: Pick<RobotReport, 'copy'>): boolean {
  return copy.behindS >= NOTABLY_BEHIND_S;
}

export function contactWord({ inContact, heard, copy }: RobotReport): string {
  if (copy.complete) return 'Ended and copied';
  if (inContact) return 'In contact';
  if (!heard) return 'Not heard yet';
  return `No contact for ${clock(heard.ageS)}`;
}

/** How old the picture is, and where the robot was last heard: on its own map, unless `pose` places it elsewhere. */
export function pictureText({ inContact, heard, copy }: RobotReport, pose: Point | null = heard?.pose ?? null): string {
  if (!heard) return 'Nothing has been heard from it. Commands will wait.';
  if (copy.complete) return `The copy is the whole journal, up to the end at ${clock(heard.timeS)}.`;
  const age = inContact ? `${Math.round(heard.ageS)} s` : clock(heard.ageS);
  const map = isBehind({ copy }) ? `, and its map ${clock(copy.behindS)} older` : '';
  const where = pose ? ` at ${place(pose)}` : '';
  return `The picture is ${age} old${map}. Last contact${where}, ${clock(heard.timeS)} into the mission.`;
}

export function fateText({ status, sent, recalled, why, warnings = [], expiresInS }: OutboxLine): string {
  if (status === 'delivered')
    return [`delivered${recalled ? ' before it could be withdrawn' : ''}`, ...warnings].join('. ');
  if (status !== 'waiting') return why ? `${status}: ${why}` : status;
  if (recalled) return 'waiting to be withdrawn: it may have arrived already';
  if (sent) return 'waiting for an answer: it may have arrived';
  return `waiting for contact${expiresInS === null ? '' : `, expires in ${Math.ceil(expiresInS)} s`}`;
}

export function outboxText(line: OutboxLine): string {
  return `${line.n}. ${capitalised(line.text)}: ${fateText(line)}`;
}
