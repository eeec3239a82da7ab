import { type Frame, placed } from '../../audit/team/placing.ts';
import { place } from '../../audit/words.ts';
import type { Point } from '../../grid/geometry.ts';
import type { MissionStatus } from '../../mission/status.ts';
import type { Bulletin } from '../../radio/bulletin.ts';
import type { FeedEntry } from '../protocol.ts';
import type { Member, Seat } from './member.ts';
import type { Halt, MemberView, TeamArtifact } from './protocol.ts';

interface Asked {
  isNow: boolean;
  /** Without it, no history is wanted. */
  afterSeq?: number;
  artifacts: readonly TeamArtifact[];
}

/** Without a frame, a place would be drawn where the robot is not, so none is given. */
function placedStatus(status: MissionStatus, frame: Frame | undefined): Bulletin {
  const { zones: _zones, artifacts: _artifacts, pose, home, goal, proposal, queued, contact, ...rest } = status;
  const place = <Thing extends Point>(thing: Thing | null) => (thing && frame ? placed(frame, thing) : null);
  return {
    ...rest,
    pose: place(pose),
    home: place(home),
    goal: place(goal),
    proposal: place(proposal),
    queued: place(queued),
    contact: contact && { ...contact, lastAt: place(contact.lastAt) },
  };
}

function haltOf({ desk, status }: Member): Halt {
  if (status?.end) return status.end.stopped && !status.end.cancelUnconfirmed ? 'stopped' : 'unconfirmed';
  const stops = desk.underWay().filter(({ command }) => command.name === 'stop');
  if (status?.phase === 'stopping' || stops.some(({ delivered }) => delivered)) return 'told';
  return stops.length > 0 ? 'waiting' : 'untold';
}

function placedEntry({ at, ...entry }: FeedEntry, frame: Frame): FeedEntry {
  return at ? { ...entry, text: entry.text.replace(place(at), place(placed(frame, at))) } : entry;
}

/** The decisions and arrivals of eight robots, and their finding one thing again and again, would push all else out of sight. */
function teamEntry(entry: FeedEntry, robot: string, artifacts: readonly TeamArtifact[]): FeedEntry | [] {
  if (entry.kind === 'decision' || entry.kind === 'arrival') return [];
  if (entry.artifact === undefined) return entry;
  const own = `${robot}:${entry.artifact}`;
  const name = artifacts.find(({ holders }) => holders.some((each) => `${each.robot}:${each.id}` === own))?.id ?? own;
  if (entry.kind === 'artifact' && name !== own) return [];
  return { ...entry, text: entry.text.replace(`artifact ${entry.artifact}`, () => name) };
}

function historyOf(
  { subject, frame, clock }: Seat,
  robot: string,
  { afterSeq = 0, artifacts }: Asked,
): MemberView['history'] {
  const { lastSeq, trail, feed } = subject.history.since(afterSeq);
  const timed = <Item extends { timeS: number }>(item: Item) => ({ ...item, timeS: clock.teamS(item.timeS) });
  return {
    lastSeq,
    trail: trail.map((point) => timed(placed(frame, point))),
    feed: feed.flatMap((entry) => teamEntry(timed(placedEntry(entry, frame)), robot, artifacts)),
  };
}

export function memberView(member: Member, told: MemberView['passedOn'], asked: Asked): Omit<MemberView, 'colour'> {
  const { desk, seat, status } = member;
  const history = seat?.subject.history;
  const radio = desk.byRadio ? desk.report() : undefined;
  const isNewer = told && radio && !radio.inContact && !status?.end && told.ageS < (radio.heard?.ageS ?? Infinity);
  return {
    name: desk.name,
    missionId: seat?.subject.started.missionId ?? null,
    frame: seat?.frame ?? null,
    status: status && placedStatus(status, seat?.frame),
    measures: (asked.isNow ? history?.measures : status && history?.measuresAt(status.timeS)) ?? null,
    halt: haltOf(member),
    radio,
    passedOn: isNewer ? { ageS: told.ageS, pose: told.pose, goal: told.goal } : undefined,
    history: seat && asked.afterSeq !== undefined ? historyOf(seat, desk.name, asked) : undefined,
  };
}
