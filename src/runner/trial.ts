import { InputError } from '../input/errors.ts';
import type { Truth } from '../mission/robot.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { type LaunchOptions, startMission } from './launch.ts';
import type { MissionRun } from './mission-run.ts';
import type { Summary } from './summary.ts';

export interface TrialOptions extends Pick<LaunchOptions, 'onEvent'> {
  journalPath?: string;
  /** Stops the mission, as an operator would, once it has shown what the trial measures. */
  stopWhen?(truth: Truth): boolean;
}

/** A mission and what stands around it, such as a simulated base. */
interface Started<Result> {
  run: MissionRun;
  finished: Promise<Result>;
  close(): Promise<void>;
}

/** Runs a simulated mission to its end, at full speed, on this thread. */
export function runTrial(settings: MissionSettings, options: TrialOptions = {}): Promise<Summary> {
  return runTrialBy(
    (...args) => {
      const run = startMission(...args);
      return { run, finished: run.finished, close: () => run.close() };
    },
    settings,
    options,
  );
}

export async function runTrialBy<Result>(
  start: (...args: Parameters<typeof startMission>) => Started<Result>,
  settings: MissionSettings,
  options: TrialOptions,
): Promise<Result> {
  if (!settings.sim || settings.goals.approve)
    throw new InputError('a trial needs "sim", and cannot wait for approval');
  const { run, finished, close } = start(settings, {
    speed: 'max',
    journalPath: options.journalPath,
    onEvent(event, fold) {
      options.onEvent?.(event, fold);
      if (event.type !== 'tick' || !event.truth || !options.stopWhen?.(event.truth)) return;
      // Refused only if this same tick ended the mission.
      run.command({ name: 'stop' }, 'library').catch(() => {});
    },
  });
  try {
    return await finished;
  } finally {
    await close();
  }
}
