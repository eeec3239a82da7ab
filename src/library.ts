import type { Observable } from 'rxjs';
import type { EntropySpec } from './entropy/entropy.ts';
import { validated } from './input/problems.ts';
import { type Command, commandSchema } from './mission/commands.ts';
import type { RecordedEvent } from './mission/events.ts';
import type { MissionStatus } from './mission/status.ts';
import type { Decision } from './planner/types.ts';
import { type Launched, resumeWithRadio, startWithRadio } from './radio/launch.ts';
import type { LaunchOptions } from './runner/launch.ts';
import type { Acknowledgement } from './runner/mission-run.ts';
import { refuseBadPolygon } from './settings/command-slips.ts';
import { type MissionKeys, missionFromKeys } from './settings/mission-file.ts';
import { entropySchema } from './settings/shared-fields.ts';

// A caller's program is outside data like any other: what it passes is validated before it can reach a journal.

export type MissionOptions = Pick<LaunchOptions, 'speed' | 'paused' | 'onWarning'>;

/** A mission as it runs. */
export interface Mission {
  /** Each event from now on, once it is durable. */
  readonly event$: Observable<RecordedEvent>;
  readonly status: MissionStatus;
  /** Resolves when the mission ends, or is closed before that. */
  readonly finished: Launched['finished'];
  /** Resolves once the command is durable. Rejects with InputError or CommandRefused. */
  command(command: Command): Promise<Acknowledgement>;
  /** What the planner would choose now under another entropy. Nothing is recorded. */
  preview(entropy: EntropySpec): Promise<Decision>;
  /** Lets go of the robot and the journal. A mission that has not ended can be resumed. */
  close(): Promise<void>;
}

function handleOf({ run, finished, close }: Launched): Mission {
  return {
    event$: run.event$,
    get status() {
      return run.status;
    },
    finished,
    async command(given) {
      const command = validated(commandSchema, given);
      refuseBadPolygon(command);
      return run.command(command, 'library');
    },
    preview: async (entropy) => run.preview(validated(entropySchema, entropy)),
    close,
  };
}

/** Starts a mission from the keys of a mission file. Without `journalPath`, nothing is kept. */
export function startMission(keys: MissionKeys, options: MissionOptions & { journalPath?: string } = {}): Mission {
  return handleOf(startWithRadio(missionFromKeys(keys, options.onWarning), options));
}

/** Continues an interrupted mission in its own journal. */
export function resumeMission(journalPath: string, options: MissionOptions = {}): Mission {
  return handleOf(resumeWithRadio(journalPath, options));
}
