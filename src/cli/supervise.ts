import { type Command, Option } from 'commander';
import { filter, firstValueFrom, of, timeout } from 'rxjs';
import { InputError } from '../input/errors.ts';
import { printable } from '../input/text.ts';
import type { Launched, RadioOptions } from '../radio/launch.ts';
import type { MissionRun } from '../runner/mission-run.ts';
import type { MissionSettings } from '../settings/settings.ts';
import type { Speed } from '../sim/sim-robot.ts';
import { addConsoleOptions, type ConsoleOptions, type MissionConsole, openConsole } from './console-options.ts';
import { collect, parseSpeed } from './options.ts';
import { printResult, printWarning } from './output.ts';
import { describeSummary, showAlerts, showProgress } from './progress.ts';
import { serveOn } from './serve-on.ts';

// What `run` and `resume` share: their options, signals, and the wait for the end.

export interface RunOptions extends ConsoleOptions {
  headless?: boolean;
  paused?: boolean;
  stay?: boolean;
  speed: Speed;
  set: string[];
  json?: boolean;
}

const CANCEL_HEAD_START_MS = 1500;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function addRunOptions(command: Command): Command {
  command
    .option('--headless', 'serve no console, and exit at the end')
    .option('--paused', 'send no goal until the operator resumes')
    .addOption(new Option('--stay', 'after the end, serve the console until told to leave').conflicts('headless'))
    .option('--speed <n|max>', "the simulator's speed, as a multiple of real time", parseSpeed, 1)
    .option('--set <key=value>', 'override a mission key; repeatable', collect, [])
    .option('--json', 'print the summary as JSON');
  return addConsoleOptions(command);
}

export function launchOptions({ speed, headless, paused, token }: RunOptions): Omit<RadioOptions, 'onEvent'> {
  return {
    peerToken: token,
    speed,
    paused,
    supervised: !headless,
    inline: headless ? undefined : false,
    onWarning: printWarning,
  };
}

export function checkOperator(path: string, settings: MissionSettings, { headless, paused }: RunOptions): void {
  if (headless && paused && !settings.ros?.commands) {
    throw new InputError('--paused needs an operator, and --headless serves no console to resume from');
  }
  if (headless && [settings, ...(settings.team ?? [])].some(({ goals }) => goals?.approve)) {
    throw new InputError(`${path}: goals.approve needs an operator, and --headless serves no console to approve from`);
  }
}

/** The first signal stops the mission in good order; the second leaves a journal that can be resumed. */
export function stopOnSignal(runs: readonly MissionRun[], leaving: AbortController): () => void {
  const onSignal = () => {
    if (leaving.signal.aborted) {
      console.error(
        '\nsortie: leaving without waiting. The robot may still be driving; "sortie resume" goes on cancelling.',
      );
      process.exit(1);
    }
    leaving.abort();
    // Refused only if the mission has already ended.
    for (const run of runs) run.command({ name: 'stop' }, 'signal').catch(() => {});
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return () => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}

/** Opening a console on a long journal takes a second, and a resumed mission's cancel must not wait for that. */
async function cancelFirst(run: MissionRun): Promise<void> {
  if (!run.status.goal) return;
  const outcome$ = run.event$.pipe(filter(({ type }) => type === 'outcome'));
  await firstValueFrom(outcome$.pipe(timeout({ first: CANCEL_HEAD_START_MS, with: () => of(null) })), {
    defaultValue: null,
  });
}

export async function supervise(launch: () => Launched, options: RunOptions): Promise<void> {
  const launched = launch();
  const { run } = launched;
  const leaving = new AbortController();
  const stopListening = stopOnSignal([run], leaving);
  let served: MissionConsole | undefined;
  try {
    console.error(`Journal: ${printable(run.journalPath ?? '')}`);
    const stopAlerts = showAlerts(run);
    await cancelFirst(run);
    if (!options.headless) served = await openConsole(launched, options);
    const stopProgress = showProgress(run);
    const summary = await launched.finished;
    stopProgress();
    stopAlerts();
    const cancelUnconfirmed = run.status.end?.cancelUnconfirmed ?? false;
    const result = { ...summary, cancelUnconfirmed, journal: run.journalPath };
    printResult(options, result, () => describeSummary(result));
    if (summary.endReason === 'fault') {
      console.error(`sortie: the mission failed: ${printable(summary.endDetail)}`);
      process.exitCode = 1;
    }
    if (served)
      await serveOn(served, leaving.signal, {
        stay: options.stay,
        hadBase: !summary.radio && run.status.contact !== null,
      });
  } finally {
    await served?.close();
    await launched.close();
    stopListening();
  }
}
