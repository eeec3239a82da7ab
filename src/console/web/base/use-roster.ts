import { createContext } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { RobotReport } from '../../base/protocol.ts';
import { fromAddress, setInAddress } from '../address.ts';
import { chooseRobot, requestJson } from '../api.ts';

const POLL_MS = 400;
const ANSWER_WITHIN_MS = 3000;

export interface Roster {
  /** Empty unless this is a base's console. */
  robots: RobotReport[];
  shown: RobotReport | null;
}

/** The robot that the page shows, at a base. */
export const ShownRobot = createContext<RobotReport | null>(null);

/** A page keeps to one robot for its whole life, so that no command on its way can go to another. */
export function showRobot(name: string): void {
  setInAddress('robot', name);
  location.reload();
}

/** While the base itself does not answer, its picture goes on ageing. */
function aged(robot: RobotReport, byS: number): RobotReport {
  const { heard } = robot;
  return { ...robot, inContact: false, heard: heard && { ...heard, ageS: heard.ageS + byS } };
}

/** Null until the console has been asked once. */
export function useRoster(): Roster | null {
  const [roster, setRoster] = useState<Roster | null>(null);

  useEffect(() => {
    let [known, knownAtMs, name] = [[] as RobotReport[], 0, ''];
    const show = (robots: RobotReport[]) =>
      setRoster({ robots, shown: robots.find((each) => each.name === name) ?? null });

    async function poll() {
      try {
        known = await requestJson<RobotReport[]>('/robots', { signal: AbortSignal.timeout(ANSWER_WITHIN_MS) });
        knownAtMs = Date.now();
        if (known.length === 0) return show(known);
        name ||= (known.find((each) => each.name === fromAddress('robot')) ?? known[0]).name;
        chooseRobot(name);
        show(known);
      } catch {
        show(known.map((robot) => aged(robot, (Date.now() - knownAtMs) / 1000)));
      }
      setTimeout(poll, POLL_MS);
    }
    void poll();
  }, []);

  return roster;
}
