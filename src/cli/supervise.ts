import type { Command } from 'commander';
import { InputError } from '../input/errors.ts';
import { printable } from '../input/text.ts';
import type { MissionSettings } from '../mission/settings.ts';
import type { LaunchOptions } from '../runner/launch.ts';
import type { MissionRun } from '../runner/mission-run.ts';
import type { Speed } from '../sim/sim-robot.ts';
import { collect, parseSpeed } from './options.ts';
import { printResult, printWarning } from './output.ts';
import { describeSummary, showProgress } from './progress.ts';

// What `run` and `resume` share: their options, signals, and the wait for the end.

export interface RunOptions {
  headless?: boolean;
  speed: Speed;
  set: string[];
  json?: boolean;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function addRunOptions(command: Command): Command {
  return command
    .option('--headless', 'serve no console, and exit at the end')
    .option('--speed <n|max>', "the simulator's speed, as a multiple of real time", parseSpeed, 1)
    .option('--set <key=value>', 'override a mission key; repeatable', collect, [])
    .option('--json', 'print the summary as JSON');
}

export function launchOptions({ speed, headless }: RunOptions): LaunchOptions {
  return {
    speed,
    inline: headless ? undefined : false,
    onWarning: printWarning,
  };
}

export function checkOperator(path: string, settings: MissionSettings, { headless }: RunOptions): void {
  if (headless && settings.goals.approve) {
    throw new InputError(`${path}: goals.approve needs an operator, and --headless serves no console to approve from`);
  }
}

/** The first signal stops the mission in good order; the second leaves a journal that can be resumed. */
function stopOnSignal(run: MissionRun): () => void {
  let signalled = false;
  const onSignal = () => {
    if (signalled) {
      console.error('\nsortie: leaving without waiting. The robot may still be driving.');
      process.exit(1);
    }
    signalled = true;
    // Refused only if the mission has already ended.
    run.command({ name: 'stop' }, 'signal').catch(() => {});
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return () => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}

export async function supervise(launch: () => MissionRun, options: RunOptions): Promise<void> {
  const run = launch();
  const stopListening = stopOnSignal(run);
  try {
    console.error(`Journal: ${printable(run.journalPath ?? '')}`);
    const stopProgress = showProgress(run);
    const summary = await run.finished;
    stopProgress();
    const cancelUnconfirmed = run.status.end?.cancelUnconfirmed ?? false;
    const result = { ...summary, cancelUnconfirmed, journal: run.journalPath };
    printResult(options, result, () => describeSummary(result));
    if (summary.endReason === 'fault') {
      console.error(`sortie: the mission failed: ${printable(summary.endDetail)}`);
      process.exitCode = 1;
    }
  } finally {
    await run.close();
    stopListening();
  }
}
