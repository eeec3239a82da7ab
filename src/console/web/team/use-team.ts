import type { MemberView, TeamView } from '../../team/protocol.ts';
import { type Connection, joined, requestUpdate, usePolled } from '../use-polled.ts';

const POLL_MS = { live: 250, replay: 1000 };

function withHistory(robot: MemberView, known: MemberView | undefined): MemberView {
  const [before, added] = [known?.history, robot.history];
  if (!before || !added) return robot;
  return {
    ...robot,
    history: { ...added, trail: joined(before.trail, added.trail), feed: joined(before.feed, added.feed) },
  };
}

/**
 * False when other missions now answer at this address, or a copy has begun, which may move the start of the
 * team's timeline.
 */
function continues(known: TeamView, next: TeamView): boolean {
  const missions = ({ mode, robots }: TeamView) => [mode, ...robots.flatMap(({ missionId }) => missionId ?? [])].join();
  const goesOn = ({ history }: MemberView, i: number) =>
    (history?.lastSeq ?? 0) >= (known.robots[i]?.history?.lastSeq ?? 0);
  return missions(known) === missions(next) && next.robots.every(goesOn);
}

/** Starting afresh keeps the old view meanwhile, and so the supervisor's choice of robot and tool. */
async function updated(known: TeamView | null): Promise<TeamView> {
  const after = known?.robots.map(({ history }) => history?.lastSeq ?? 0) ?? [0];
  const next = await requestUpdate<TeamView>(`/team?after=${after}`, !known);
  if (known && !continues(known, next)) return updated(null);
  return { ...next, robots: next.robots.map((robot, i) => withHistory(robot, known?.robots[i])) };
}

/** Each robot's `history` is whole. */
export function useTeam(): { team: TeamView | null; connection: Connection } {
  const [team, connection] = usePolled<TeamView>(updated, ({ mode }) => POLL_MS[mode]);
  return { team, connection };
}
