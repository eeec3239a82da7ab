import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type LaunchOptions, resumeMission, startMission } from '../runner/launch.ts';
import type { MissionRun } from '../runner/mission-run.ts';
import type { Summary } from '../runner/summary.ts';
import type { MissionSettings } from '../settings/settings.ts';
import type { SimRobot } from '../sim/sim-robot.ts';
import type { RadioReport } from './radio-report.ts';
import { SimulatedBase } from './simulated-base.ts';

/** A mission, with the base that `sim.radio` asks for. */
export interface Launched {
  run: MissionRun;
  /** Always true without `sim.radio`. */
  inReach(): boolean;
  /** The run's summary, with what reached the simulated base. */
  finished: Promise<Summary & { radio?: RadioReport }>;
  close(): Promise<void>;
}

function withBase(launch: (more: LaunchOptions) => MissionRun, scratchDir?: string): Launched {
  const robots: SimRobot[] = [];
  const run = launch({ onSimRobot: (robot) => robots.push(robot) });
  const radio = run.fold.facts?.settings.sim?.radio;
  let base: SimulatedBase | undefined;
  try {
    base = radio && robots[0] && new SimulatedBase(run, robots[0], radio);
  } catch (error) {
    void run.close();
    throw error;
  }
  const finished = run.finished.then(async (summary) => {
    const report = await base?.finish();
    return report ? { ...summary, radio: scratchDir ? { ...report, copy: null } : report } : summary;
  });
  return {
    run,
    inReach: () => base?.inReach() ?? true,
    finished,
    async close() {
      await run.close();
      await finished;
      if (scratchDir) rmSync(scratchDir, { recursive: true, force: true });
    },
  };
}

export function startWithRadio(settings: MissionSettings, options: Parameters<typeof startMission>[1] = {}): Launched {
  // A base copies a journal, so there must be one even if nothing is to be kept.
  const needsScratch = settings.sim?.radio && options.journalPath === undefined;
  const scratchDir = needsScratch ? mkdtempSync(join(tmpdir(), 'sortie-radio-')) : undefined;
  const journalPath = scratchDir ? join(scratchDir, 'robot.db') : options.journalPath;
  return withBase((more) => startMission(settings, { ...options, ...more, journalPath }), scratchDir);
}

export function resumeWithRadio(journalPath: string, options: Parameters<typeof resumeMission>[1] = {}): Launched {
  return withBase((more) => resumeMission(journalPath, { ...options, ...more }));
}
