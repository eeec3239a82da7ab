import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { clock, describeCommand } from '../audit/words.ts';
import type { OutboxLine } from '../console/base/protocol.ts';
import { outboxText } from '../console/base/wording.ts';
import { callConsole, type Target } from '../console/client.ts';
import type { Receipt, StatusReport } from '../console/protocol.ts';
import type { TeamReceipt } from '../console/team/protocol.ts';
import { endText } from '../console/wording.ts';
import { InputError } from '../input/errors.ts';
import { validated } from '../input/problems.ts';
import { printable } from '../input/text.ts';
import { type Command, commandSchema } from '../mission/commands.ts';
import { refuseBadPolygon } from '../settings/command-slips.ts';
import {
  awaitTeamStop,
  type CtlOptions,
  isForTeam,
  orderTeam,
  printTeamReceipt,
  warnOfFrame,
  warnOfTeammates,
} from './ctl-team.ts';
import { printResult } from './output.ts';

export type { CtlOptions };

const POLL_MS = 200;
const STILL_STOPPING =
  'The stop is NOT confirmed: the robot may still be driving. Sortie keeps trying. ' +
  'Use the hardware emergency stop; "sortie ctl stop --force" ends the mission without confirmation.';

function warn(warnings: string[] = []): void {
  for (const warning of warnings) console.error(printable(`Warning: ${warning}`));
}

/** A base answers with the command's line in its outbox. */
type Answer = Receipt | OutboxLine;

const isWaiting = (answer: Answer) => 'status' in answer && answer.status === 'waiting';

function receiptText(answer: Answer): string {
  if ('robot' in answer) {
    const doubt = isWaiting(answer) ? '. It is NOT known to be obeyed; "sortie ctl outbox" tells when it is.' : '';
    return printable(`${answer.robot}, command ${outboxText({ ...answer, warnings: [] })}${doubt}`);
  }
  const { timeS, seq, command } = answer;
  const left = command.name === 'time-limit' ? `, which leaves ${clock(Math.max(0, command.durationS - timeS))}` : '';
  return printable(`Recorded at ${clock(timeS)} as event ${seq}: ${describeCommand(command)}${left}`);
}

async function check(options: CtlOptions, command: Command): Promise<void> {
  const answer = await callConsole<{ warnings: string[] }>(options, 'check', command);
  printResult(options, answer, () => printable(`Not sent. The mission would take: ${describeCommand(command)}`));
  warn(answer.warnings);
}

/** Says what was understood, and what the mission warns of. */
export async function send(options: CtlOptions, unchecked: z.input<typeof commandSchema>): Promise<void> {
  const command = validated(commandSchema, unchecked);
  refuseBadPolygon(command);
  if (isForTeam(options)) return printTeamReceipt(options, await orderTeam(options, command));
  if (options.check) await check(options, command);
  else printReceipt(options, await callConsole<Answer>(options, 'commands', command));
  await warnOfFrame(options, command);
}

function printReceipt(options: CtlOptions, receipt: Answer | TeamReceipt): void {
  if ('fates' in receipt) {
    printTeamReceipt(options, receipt);
    return;
  }
  printResult(options, receipt, () => receiptText(receipt));
  warn(receipt.warnings);
}

/** A team takes a plain stop for all its robots, and one mission alone is all that there is to stop. */
async function postStop(target: CtlOptions, command: Command): Promise<Answer | TeamReceipt> {
  try {
    if (target.all) return await orderTeam(target, command);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const receipt = await callConsole<Answer | TeamReceipt>(target, 'commands', command);
  if ('robot' in receipt) await warnOfTeammates(target, receipt.robot);
  return receipt;
}

async function statusOnceEnded(target: Target, waitS: number): Promise<StatusReport> {
  const untilMs = performance.now() + 1000 * waitS;
  for (;;) {
    const status = await callConsole<StatusReport>(target, 'status');
    if (status.end || performance.now() >= untilMs) return status;
    await sleep(POLL_MS);
  }
}

/** Stops the mission, and waits to say how that ended. It fails unless the robot confirmed, or `force` was given. */
export async function stop(
  options: CtlOptions,
  { force, wait, insists }: { force?: boolean; wait: number; insists: boolean },
): Promise<void> {
  const command = { name: 'stop', ...(force && { force }) } as const;
  if (options.check) return send(options, command);
  if (wait === 0) return printReceipt(options, await postStop(options, command));
  // Counted as an open page, for which the console stays up after the end.
  const target = { ...options, page: randomUUID() };
  const receipt = await postStop(target, command);
  if ('fates' in receipt) return awaitTeamStop(target, receipt, { force, wait, insists });
  // Contact may be many minutes away.
  if (isWaiting(receipt) && !insists)
    return printResult(options, { ...receipt, end: null }, () => receiptText(receipt));
  if (!options.json) console.log(receiptText(receipt));
  const status = await statusOnceEnded(target, wait).catch(() => null);
  await callConsole(target, 'leave', {}).catch(() => {});

  const end = status?.end ?? null;
  const unknown = status
    ? status.radio
      ? 'The stop is NOT confirmed: the robot may still be driving. The base keeps trying.'
      : STILL_STOPPING
    : 'The console went away before the stop was confirmed. "sortie log" tells how it ended.';
  if (end || options.json)
    printResult(options, { ...receipt, end }, () => (end ? printable(endText(end, status?.measures ?? null)) : ''));
  if (!end) console.error(unknown);
  if (!end || (end.cancelUnconfirmed && !force)) process.exitCode = 1;
}
