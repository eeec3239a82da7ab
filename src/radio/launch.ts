import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type LaunchOptions, resumeMission, startMission } from '../runner/launch.ts';
import type { MissionRun } from '../runner/mission-run.ts';
import type { Summary } from '../runner/summary.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { radioReach } from '../sim/radio.ts';
import type { SimRobot } from '../sim/sim-robot.ts';
import type { Simulator } from '../sim/simulator.ts';
import { type Clock, wallClock } from './clock.ts';
import type { NewsCarrier } from './news-store.ts';
import { callPeers } from './peers.ts';
import type { RadioReport } from './radio-report.ts';
import { RobotNews } from './robot-news.ts';
import { SimulatedBase } from './simulated-base.ts';

export interface RadioOptions extends LaunchOptions {
  /** For the consoles in `member.peers`. */
  peerToken?: string;
  /** Ages the news that a robot carries after its mission's end. */
  newsClock?: Clock;
}

/** A mission, with the base that `sim.radio` asks for and the news that `member` does. */
export interface Launched {
  run: MissionRun;
  simulator?: Simulator;
  news?: NewsCarrier;
  /** Of the base. Always true without `sim.radio`. */
  inReach(): boolean;
  /** The run's summary, with what reached the simulated base. */
  finished: Promise<Summary & { radio?: RadioReport }>;
  close(): Promise<void>;
}

function baseReach(simulator?: Simulator, radio?: NonNullable<MissionSettings['sim']>['radio']): () => boolean {
  if (!simulator || !radio) return () => true;
  const reaches = radioReach(simulator.world, radio);
  return () => !simulator.isLost && reaches(simulator.pose);
}

function withRadio(launch: (more: LaunchOptions) => MissionRun, options: RadioOptions, scratchDir?: string): Launched {
  const robots: SimRobot[] = [];
  const run = launch({ onSimRobot: (robot) => robots.push(robot) });
  const robot = robots.at(0);
  const { sim, member } = run.fold.facts?.settings ?? {};
  const inReach = baseReach(robot?.simulator, sim?.radio);
  let base: SimulatedBase | undefined;
  try {
    if (sim?.radio && robot && run.journalPath) base = new SimulatedBase(run, robot, sim.radio, inReach);
  } catch (error) {
    void run.close();
    throw error;
  }
  const news = member && new RobotNews(run, member, options.newsClock ?? wallClock, options.onWarning);
  const stopCalling = member && news && callPeers(news, member.peers, options.peerToken, options.onWarning);
  const finished = run.finished.then(async (summary) => {
    const report = await base?.finish();
    return report ? { ...summary, radio: scratchDir ? { ...report, copy: null } : report } : summary;
  });
  return {
    run,
    simulator: robot?.simulator,
    news,
    inReach,
    finished,
    async close() {
      stopCalling?.();
      await run.close();
      await finished;
      if (scratchDir) rmSync(scratchDir, { recursive: true, force: true });
    },
  };
}

/** A team that keeps no journals does without copies of them, unless contact with the base changes what a robot does. */
function needsBase({ sim, radio }: MissionSettings, { stage }: RadioOptions): boolean {
  return (
    sim?.radio !== undefined &&
    (!stage || radio.returnAfter !== undefined || radio.reportArtifacts || radio.endInContact)
  );
}

export function startWithRadio(
  settings: MissionSettings,
  options: RadioOptions & { journalPath?: string } = {},
): Launched {
  // A base copies a journal, so there must be one even if nothing is to be kept.
  const needsScratch = options.journalPath === undefined && needsBase(settings, options);
  const scratchDir = needsScratch ? mkdtempSync(join(tmpdir(), 'sortie-radio-')) : undefined;
  const journalPath = scratchDir ? join(scratchDir, 'robot.db') : options.journalPath;
  return withRadio((more) => startMission(settings, { ...options, ...more, journalPath }), options, scratchDir);
}

export function resumeWithRadio(
  journalPath: string,
  options: RadioOptions & { overrides?: readonly string[] } = {},
): Launched {
  return withRadio((more) => resumeMission(journalPath, { ...options, ...more }), options);
}
