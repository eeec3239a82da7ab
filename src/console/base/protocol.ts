// What a base's console sends beyond a mission's. Types only, so that the page can import it.

import type { Pose } from '../../grid/geometry.ts';
import type { Phase } from '../../mission/events.ts';
import type { Alert } from '../../mission/status.ts';
import type { OutboxEntry } from '../../radio/outbox-entry.ts';

export interface OutboxLine extends Pick<OutboxEntry, 'n' | 'status' | 'sent' | 'recalled' | 'why' | 'warnings'> {
  robot: string;
  /** The command in words. */
  text: string;
  /** Since it was given, or since it was settled if it has been. */
  ageS: number;
  expiresInS: number | null;
}

export interface RobotReport {
  name: string;
  /** A simulated team's robot, or a journal in a replay: no radio or copy stands between it and the console. */
  direct?: true;
  address: string;
  inContact: boolean;
  /** What is wrong with the link, beyond silence. */
  problem: string | null;
  /** What the robot last said; null if it has said nothing. */
  heard: {
    ageS: number;
    timeS: number;
    phase: Phase;
    /** The place of last contact. */
    pose: Pose | null;
    alerts: readonly Alert[];
    artifacts: number;
  } | null;
  /** `behindS` is how much older, in mission time, the copy and so the map is than what was heard. */
  copy: { events: number; head: string; behindS: number; complete: boolean };
  /** All that wait and the latest of the rest, in order. */
  outbox: OutboxLine[];
}
