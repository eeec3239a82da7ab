import { useEffect, useState } from 'preact/hooks';
import type { MemberView, TeamView } from '../../team/protocol.ts';
import { requestJson } from '../api.ts';
import {
  ANSWER_WITHIN_MS,
  afterFailure,
  type Connection,
  FIRST_ANSWER_WITHIN_MS,
  joined,
  RETRY_MS,
} from '../use-view.ts';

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

/** Follows the team as `useView` does a mission. Each robot's `history` is whole. */
export function useTeam(): { team: TeamView | null; connection: Connection } {
  const [team, setTeam] = useState<TeamView | null>(null);
  const [connection, setConnection] = useState<Connection>({ state: 'up' });

  useEffect(() => {
    let known: TeamView | null = null;
    let timer = 0;

    async function poll() {
      let pauseMs = RETRY_MS;
      try {
        const signal = AbortSignal.timeout(known ? ANSWER_WITHIN_MS : FIRST_ANSWER_WITHIN_MS);
        const after = known?.robots.map(({ history }) => history?.lastSeq ?? 0) ?? [0];
        const next = await requestJson<TeamView>(`/team?after=${after}`, { signal });
        if (known && !continues(known, next)) [known, pauseMs] = [null, 0];
        else {
          known = { ...next, robots: next.robots.map((robot, i) => withHistory(robot, known?.robots[i])) };
          setTeam(known);
          pauseMs = POLL_MS[next.mode];
        }
        setConnection((before) => (before.state === 'up' ? before : { state: 'up' }));
      } catch (error) {
        setConnection((before) => afterFailure(before, error));
      }
      timer = window.setTimeout(poll, pauseMs);
    }

    void poll();
    return () => clearTimeout(timer);
  }, []);

  return { team, connection };
}
