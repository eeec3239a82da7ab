import { describeCommand } from '../../audit/words.ts';
import { rounded } from '../../grid/geometry.ts';
import type { Follower } from '../../radio/follower.ts';
import type { OutboxEntry } from '../../radio/outbox-entry.ts';
import type { OutboxLine, RobotReport } from './protocol.ts';

const STANDINGS: Record<string, string | undefined> = {
  viewer: "the base's token can only view this robot, so it takes no commands from here",
  replay: 'only a replay answers: no mission is running there',
};

export function outboxLine({ name, clock }: Follower, entry: OutboxEntry): OutboxLine {
  const { command, postedAtS, settledAtS = postedAtS, expiresAtS, ...fate } = entry;
  const nowS = clock.nowS();
  const expiresInS = expiresAtS === null || fate.status !== 'waiting' ? null : rounded(expiresAtS - nowS, 1);
  return { robot: name, ...fate, text: describeCommand(command), ageS: rounded(nowS - settledAtS, 1), expiresInS };
}

export function robotReport(follower: Follower): RobotReport {
  const { name, address, inContact, problem, holdings, clock } = follower;
  const { copy, hearsay, outbox, behind } = holdings;
  const { last, artifacts } = hearsay;
  const hindrance = last && !last.bulletin.end ? STANDINGS[last.standing] : null;
  return {
    name,
    address,
    inContact,
    problem: copy.ended ? null : (problem?.text ?? hindrance ?? null),
    heard: last && {
      ageS: rounded(Math.max(0, clock.nowS() - last.atS), 1),
      timeS: last.bulletin.timeS,
      phase: last.bulletin.phase,
      pose: last.bulletin.pose,
      alerts: last.bulletin.alerts,
      artifacts: artifacts.length,
    },
    copy: {
      events: copy.end.seq,
      head: copy.end.hash,
      behindS: last && behind > 0 ? rounded(Math.max(0, last.bulletin.timeS - copy.timeS), 1) : 0,
      complete: copy.ended,
    },
    outbox: outbox.recent.map((entry) => outboxLine(follower, entry)),
  };
}
