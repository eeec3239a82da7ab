import { createContext } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { RobotReport } from '../../base/protocol.ts';
import { fromAddress } from '../address.ts';
import { chooseRobot, chooseTeam, Refusal, requestJson } from '../api.ts';

const POLL_MS = 400;
const ANSWER_WITHIN_MS = 3000;

export interface Roster {
  /** Empty unless this is the console of a base or a team. */
  robots: RobotReport[];
  /** Null on the page of the whole team. */
  shown: RobotReport | null;
}

/** The robot that the page shows, if it is known by radio. */
export const ShownRobot = createContext<RobotReport | null>(null);

/** A page keeps to one robot for its whole life, so that no command on its way can go to another. */
export function showPage(address: { robot: string; t?: string } | { team: '' }): void {
  history.pushState(null, '', `#${new URLSearchParams(address)}`);
  location.reload();
}

/** A base with one robot opens on that robot's page, and any other on the team's. */
function wantedOf(robots: RobotReport[]): RobotReport | undefined {
  const alone = robots.length === 1 && fromAddress('team') === null ? robots[0] : undefined;
  return robots.find(({ name }) => name === fromAddress('robot')) ?? alone;
}

/** While the base itself does not answer, its picture goes on ageing. */
function aged(robot: RobotReport, byS: number): RobotReport {
  const { heard } = robot;
  return { ...robot, inContact: false, heard: heard && { ...heard, ageS: heard.ageS + byS } };
}

/** Null until the console has answered. */
export function useRoster(): Roster | 'locked' | 'lost' | null {
  const [roster, setRoster] = useState<ReturnType<typeof useRoster>>(null);

  useEffect(() => {
    let [known, knownAtMs, name] = [[] as RobotReport[], 0, ''];
    const show = (robots: RobotReport[]) =>
      setRoster({ robots, shown: robots.find((each) => each.name === name) ?? null });

    async function poll() {
      try {
        known = await requestJson<RobotReport[]>('/robots', { signal: AbortSignal.timeout(ANSWER_WITHIN_MS) });
        knownAtMs = Date.now();
        if (known.length === 0) return show(known);
        name ||= wantedOf(known)?.name ?? '';
        if (name) chooseRobot(name);
        else chooseTeam();
        show(known);
        // The team's page asks for all that it needs.
        if (!name) return;
      } catch (error) {
        if (known.length > 0) show(known.map((robot) => aged(robot, (Date.now() - knownAtMs) / 1000)));
        else setRoster(error instanceof Refusal && error.status === 401 ? 'locked' : 'lost');
      }
      setTimeout(poll, POLL_MS);
    }
    void poll();
    // The browser's Back leads to another robot's page, or the team's.
    addEventListener(
      'hashchange',
      () => known.length > 0 && (wantedOf(known)?.name ?? '') !== name && location.reload(),
    );
  }, []);

  return roster;
}
