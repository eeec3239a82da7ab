import type { Pose } from '../grid/geometry.ts';
import { InputError } from '../input/errors.ts';
import { sha256 } from '../journal/chain.ts';
import { JournalReader } from '../journal/reader.ts';
import { JournalWriter } from '../journal/writer.ts';
import { discardingLog } from '../mission/event-log.ts';
import type { Robot } from '../mission/robot.ts';
import { zoneWarnings } from '../mission/rules/commands.ts';
import type { MissionState } from '../mission/state/state.ts';
import { RosRobot } from '../ros/ros-robot.ts';
import { resumedSettings } from '../settings/mission-file.ts';
import type { MissionSettings } from '../settings/settings.ts';
import type { SimClock } from '../sim/sim-clock.ts';
import { SimRobot, type Speed } from '../sim/sim-robot.ts';
import { type SimState, Simulator } from '../sim/simulator.ts';
import type { TeamMeter } from '../sim/team-truth.ts';
import type { World } from '../sim/world.ts';
import { MissionRun, type RunParts } from './mission-run.ts';
import { missionResumed, missionStarted } from './opening.ts';
import { inlinePlanner, LatestOnly, type Planner, PlannerPool } from './planner-pool.ts';
import { restoreFacts, restoreMemory, trustedSeq } from './restore.ts';

export interface LaunchOptions extends Pick<RunParts, 'onEvent' | 'paused'> {
  /** The simulator's speed. Defaults to real time. */
  speed?: Speed;
  /** An operator is there, so the mission holds and calls where it would otherwise end with time left. */
  supervised?: boolean;
  /** Takes the place of the robot that the settings describe. */
  robot?: Robot;
  /** Takes the place of the planner, as one that answers late. */
  planner?: Planner;
  /** Decide on this thread, which is quicker but keeps commands waiting. The default only at full speed. */
  inline?: boolean;
  /** What the robots of a simulated team share. */
  stage?: { world: World; meter: TeamMeter; clock: SimClock };
  onWarning?(warning: string): void;
  /** Gets the simulated robot, if one is made, before it starts. */
  onSimRobot?(robot: SimRobot): void;
}

export function simulatorFor(settings: MissionSettings, state?: SimState, stage?: LaunchOptions['stage']): Simulator {
  if (!stage) return Simulator.create(settings, state);
  const [x = 0, y = 0, yaw = 0] = settings.sim?.start ?? [];
  return new Simulator({ grid: stage.world.grid, start: { x, y, yaw }, warnings: [] }, settings, state, stage.meter);
}

/** Where a journal leaves the simulated robot. */
export function simStateOf(
  journal: JournalReader,
  { timeS, robot }: MissionState,
  untilSeq: number,
): SimState | undefined {
  if (!robot.pose) return undefined;
  return {
    timeS,
    pose: robot.pose,
    map: journal.mapAt(untilSeq),
    trail: journal.events({ types: ['pose'], untilSeq }),
  };
}

function partsFor(
  settings: MissionSettings,
  missionId: string,
  options: LaunchOptions,
  simState?: () => SimState | undefined,
): Omit<RunParts, 'log'> & { world?: string; start?: Pose } {
  const { speed = 1, onEvent, paused } = options;
  const { deadline } = settings.planner;
  const planners =
    (options.inline ?? (speed === 'max' && !settings.ros))
      ? { planner: inlinePlanner, previews: inlinePlanner }
      : { planner: new LatestOnly(new PlannerPool(deadline)), previews: new PlannerPool(deadline) };
  // A simulated team must repeat to the byte, since the size of a message decides when it arrives.
  const newsRun = options.stage ? 'sim' : missionId.slice(0, 8);
  const parts = { ...planners, planner: options.planner ?? planners.planner, onEvent, paused, newsRun };
  if (options.robot || settings.ros) return { ...parts, robot: options.robot ?? new RosRobot(settings, missionId) };
  const simulator = simulatorFor(settings, simState?.(), options.stage);
  const { grid, warnings } = simulator.world;
  for (const warning of warnings) options.onWarning?.(warning);
  const world = sha256(new Uint8Array(grid.cells.buffer, grid.cells.byteOffset, grid.cells.length));
  const robot = new SimRobot(simulator, options.stage?.clock ?? speed);
  options.onSimRobot?.(robot);
  return { ...parts, robot, world, start: simulator.pose };
}

/** Starts a mission. Without `journalPath`, nothing is kept. Bad input throws before any file is made. */
export function startMission(
  settings: MissionSettings,
  options: LaunchOptions & { journalPath?: string } = {},
): MissionRun {
  if (settings.team) throw new InputError('this mission has a "team", which only "sortie run" and startTeam can run');
  const started = missionStarted(settings, options.supervised);
  const { world, start = null, ...parts } = partsFor(settings, started.missionId, options);
  for (const warning of zoneWarnings([], started.zones, { pose: start, home: start })) options.onWarning?.(warning);
  const log = options.journalPath === undefined ? discardingLog() : JournalWriter.create(options.journalPath);
  return new MissionRun({ ...parts, log }, { ...started, world });
}

function resumeFrom(journal: JournalReader, options: LaunchOptions & { overrides?: readonly string[] }): MissionRun {
  const { path, started, end } = journal;
  const ended = journal.last('mission.ended');
  if (ended) throw new InputError(`${path}: the mission has ended (${ended.reason}), so there is nothing to resume`);
  const folded = restoreFacts(journal, end);
  const { state } = folded.fold;
  const settings = resumedSettings(state.settings, options.overrides ?? []);
  const simState = () => simStateOf(journal, state, end.seq);
  const { world, start: _, ...parts } = partsFor(settings, started.missionId, options, simState);
  if (world && state.world && world !== state.world) {
    options.onWarning?.('the simulated world is not the one that this mission ran in; the journal records the change');
  }
  const log = JournalWriter.reopen(path, trustedSeq(end));
  if (log.head !== end.hash) {
    log.close();
    throw new InputError(`${path} was written to while it was being read: another process had it open`);
  }
  const memory = (signal: AbortSignal) => restoreMemory(journal, end, signal).finally(() => journal.close());
  const resumed = missionResumed(state.settings, settings, options.supervised);
  return new MissionRun({ ...parts, log, restored: { ...folded, memory } }, { ...resumed, world });
}

/** Continues an interrupted mission of any release, in its own journal. `overrides` may say where the robot now is. */
export function resumeMission(
  journalPath: string,
  options: LaunchOptions & { overrides?: readonly string[] } = {},
): MissionRun {
  const journal = JournalReader.open(journalPath);
  try {
    return resumeFrom(journal, options);
  } catch (error) {
    journal.close();
    throw error;
  }
}
