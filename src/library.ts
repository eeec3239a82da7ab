import type { Observable } from 'rxjs';
import type { EntropySpec } from './entropy/entropy.ts';
import { validated } from './input/problems.ts';
import { type Command, commandSchema } from './mission/commands.ts';
import type { RecordedEvent } from './mission/events.ts';
import type { MissionStatus } from './mission/status.ts';
import type { Decision } from './planner/types.ts';
import { type Launched, type RadioOptions, resumeWithRadio, startWithRadio } from './radio/launch.ts';
import { type LaunchedTeam, resumeTeam as resumeLaunched, startTeam as startLaunched } from './radio/team.ts';
import type { Acknowledgement } from './runner/mission-run.ts';
import { refuseBadPolygon } from './settings/command-slips.ts';
import { type MissionKeys, missionFromKeys } from './settings/mission-file.ts';
import { entropySchema } from './settings/shared-fields.ts';

// A caller's program is outside data like any other: what it passes is validated before it can reach a journal.

export type MissionOptions = Pick<RadioOptions, 'speed' | 'paused' | 'onWarning' | 'peerToken'>;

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

/** Simulated robots in one world. */
export interface Team {
  /** By name. After a resume it lacks those whose missions had ended. */
  readonly robots: ReadonlyMap<string, Mission>;
  readonly finished: LaunchedTeam['finished'];
  close(): Promise<void>;
}

function teamHandleOf({ robots, finished, close }: LaunchedTeam): Team {
  const running = robots.flatMap(({ name, launched }) => (launched ? [[name, handleOf(launched)] as const] : []));
  return { robots: new Map(running), finished, close };
}

/** Starts a mission that has a `team`. Without `dir`, nothing is kept. */
export function startTeam(keys: MissionKeys, options: MissionOptions & { dir?: string } = {}): Team {
  return teamHandleOf(startLaunched(missionFromKeys(keys, options.onWarning), options));
}

export function resumeTeam(dir: string, options: MissionOptions = {}): Team {
  return teamHandleOf(resumeLaunched(dir, options));
}
