import { InputError } from '../input/errors.ts';
import { JournalReader } from '../journal/reader.ts';
import { JournalWriter } from '../journal/writer.ts';
import { discardingLog } from '../mission/event-log.ts';
import { MissionFold } from '../mission/fold.ts';
import type { Robot } from '../mission/robot.ts';
import { RosRobot } from '../ros/ros-robot.ts';
import { resumedSettings } from '../settings/mission-file.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { SimRobot, type Speed } from '../sim/sim-robot.ts';
import { type SimState, Simulator } from '../sim/simulator.ts';
import { MissionRun, type RunParts } from './mission-run.ts';
import { missionStarted, VERSIONS } from './opening.ts';
import { inlinePlanner, PlannerPool } from './planner-pool.ts';
import { SummaryBuilder } from './summary.ts';

export interface LaunchOptions extends Pick<RunParts, 'onEvent'> {
  /** The simulator's speed. Defaults to real time. */
  speed?: Speed;
  /** Takes the place of the robot that the settings describe. */
  robot?: Robot;
  /** Decide on this thread, which is quicker but keeps commands waiting. The default only at full speed. */
  inline?: boolean;
  onWarning?(warning: string): void;
}

function partsFor(settings: MissionSettings, missionId: string, options: LaunchOptions, state?: SimState) {
  const { speed = 1, onEvent } = options;
  const planner = (options.inline ?? (speed === 'max' && !settings.ros)) ? inlinePlanner : new PlannerPool();
  if (options.robot || settings.ros)
    return { robot: options.robot ?? new RosRobot(settings, missionId), planner, onEvent };
  const simulator = Simulator.create(settings, state);
  for (const warning of simulator.world.warnings) options.onWarning?.(warning);
  return { robot: new SimRobot(simulator, speed), planner, onEvent };
}

/** Starts a mission. Without `journalPath`, nothing is kept. Bad input throws before any file is made. */
export function startMission(
  settings: MissionSettings,
  options: LaunchOptions & { journalPath?: string } = {},
): MissionRun {
  const started = missionStarted(settings);
  const parts = partsFor(settings, started.missionId, options);
  const log = options.journalPath === undefined ? discardingLog() : JournalWriter.create(options.journalPath);
  return new MissionRun({ ...parts, log }, started);
}

function refold(journalPath: string) {
  const journal = JournalReader.open(journalPath);
  try {
    const { started } = journal;
    const [ended] = journal.events({ types: ['mission.ended'] });
    if (ended)
      throw new InputError(`${journalPath}: the mission has ended (${ended.reason}), so there is nothing to resume`);
    if (started.versions.planner !== VERSIONS.planner) {
      throw new InputError(
        `${journalPath} was written by planner version ${started.versions.planner}, and this is version ${VERSIONS.planner}. ` +
          `It can be replayed here; resume it with Sortie ${started.versions.product}.`,
      );
    }
    const [fold, figures] = [new MissionFold(), new SummaryBuilder()];
    for (const { event, map } of journal.replay()) {
      fold.apply(event, map);
      figures.add(event);
    }
    return { fold, figures, missionId: started.missionId, head: journal.head };
  } finally {
    journal.close();
  }
}

/** Continues an interrupted mission in its own journal. `overrides` may say where the robot or its world now is. */
export function resumeMission(
  journalPath: string,
  options: LaunchOptions & { overrides?: readonly string[] } = {},
): MissionRun {
  const { fold, figures, missionId, head } = refold(journalPath);
  const { timeS, pose } = fold.context;
  const settings = resumedSettings(fold.settings, options.overrides ?? []);
  const parts = partsFor(
    settings,
    missionId,
    options,
    pose ? { timeS, pose, map: fold.known?.grid ?? null } : undefined,
  );
  const log = JournalWriter.reopen(journalPath);
  if (log.head !== head) {
    log.close();
    throw new InputError(`${journalPath} was written to while it was being read: another process had it open`);
  }
  const resumed = { type: 'mission.resumed', resumedAt: new Date().toISOString(), versions: VERSIONS } as const;
  return new MissionRun({ ...parts, log, fold, figures }, resumed);
}
