import { setTimeout as sleep } from 'node:timers/promises';
import { capitalised, place } from '../audit/words.ts';
import { callConsole, type Target } from '../console/client.ts';
import { placesIn } from '../console/command-doubts.ts';
import type { StatusReport } from '../console/protocol.ts';
import type { MemberView, TeamReceipt, TeamView } from '../console/team/protocol.ts';
import { rollCallText } from '../console/team/team-text.ts';
import { fatesText, warningsOf, wasTaken } from '../console/team/wording.ts';
import { outOfFrame } from '../grid/frame.ts';
import { distanceM } from '../grid/geometry.ts';
import { InputError } from '../input/errors.ts';
import { printable } from '../input/text.ts';
import type { Command } from '../mission/commands.ts';
import { printResult } from './output.ts';

export type CtlOptions = Target & { json?: boolean; check?: boolean; all?: boolean; teamFrame?: boolean };

const POLL_MS = 200;
/** Two frames that differ by less are the same to whoever types a place. */
const NOTABLY_APART_M = 0.5;

export const askTeam = (target: Target) => callConsole<TeamView>({ ...target, robot: undefined }, 'team');

export function isForTeam({ all, teamFrame, robot }: CtlOptions): boolean {
  if (teamFrame && !all && robot === undefined) throw new InputError('--team-frame needs --robot');
  return Boolean(all || teamFrame);
}

/** Where there are several robots and none is named, the team answers. */
export function statusOrTeam(options: CtlOptions): Promise<StatusReport | TeamView> {
  return isForTeam(options) ? askTeam(options) : callConsole(options, 'status');
}

export function orderTeam({ robot, check, ...target }: CtlOptions, command: object): Promise<TeamReceipt> {
  const robots = robot === undefined ? undefined : [robot];
  return callConsole<TeamReceipt>(target, check ? 'team/check' : 'team/commands', { command, robots });
}

function receiptText(receipt: TeamReceipt, check = false): string {
  const doubt = receipt.fates.some(({ status }) => status === 'waiting')
    ? ' "sortie ctl outbox" tells when it arrives.'
    : '';
  return printable(`${check ? 'Not sent. ' : ''}${capitalised(receipt.text)}: ${fatesText(receipt)}.${doubt}`);
}

export function printTeamReceipt(options: CtlOptions, receipt: TeamReceipt): void {
  printResult(options, receipt, () => receiptText(receipt, options.check));
  for (const warning of warningsOf(receipt)) console.error(printable(`Warning: ${warning}`));
  if (!wasTaken(receipt)) process.exitCode = 1;
}

/** A place read off the team's page is another place on a robot's own map. */
export async function warnOfFrame(options: CtlOptions, command: Command): Promise<void> {
  const [own] = placesIn(command);
  if (!own || options.robot === undefined) return;
  const team = await askTeam(options).catch(() => null);
  const frame = team?.robots.find(({ name }) => name === options.robot)?.frame;
  const shared = frame && outOfFrame(frame, own);
  if (!shared || distanceM(shared, own) < NOTABLY_APART_M) return;
  const meaning = `${place(own)} on ${options.robot}'s own map is ${place(shared)} on the team's`;
  console.error(printable(`Warning: ${meaning}. For places on the team's map, add --team-frame.`));
}

/** A base that follows one robot stops that one, but may have heard of its teammates through it. */
export async function warnOfTeammates(options: CtlOptions, stopped: string): Promise<void> {
  const team = options.robot === undefined ? await askTeam(options).catch(() => null) : null;
  const others = team?.robots.map(({ name }) => name).filter((name) => name !== stopped) ?? [];
  if (others.length > 0)
    console.error(
      printable(`Warning: NOT told to stop, since this base follows only ${stopped}: ${others.join(', ')}`),
    );
}

/** Fails unless every robot was seen to stop, or with `force` has ended. Only one who `insists` waits for contact. */
export async function awaitTeamStop(
  target: CtlOptions,
  receipt: TeamReceipt,
  { force, wait, insists }: { force?: boolean; wait: number; insists: boolean },
): Promise<void> {
  if (!target.json) console.log(receiptText(receipt));
  const mayYetStop = ({ halt, radio }: MemberView) =>
    halt === 'told' || (halt === 'waiting' && (insists || radio?.inContact));
  const untilMs = performance.now() + 1000 * wait;
  const ask = () => askTeam(target).catch(() => null);
  let team = await ask();
  while (team?.robots.some(mayYetStop) && performance.now() < untilMs) {
    await sleep(POLL_MS);
    team = await ask();
  }
  await callConsole(target, 'leave', {}).catch(() => {});

  const robots = team?.robots.map(({ name, halt, status }) => ({ name, halt, end: status?.end ?? null })) ?? null;
  const unknown = 'The console went away before the stops were confirmed. "sortie log" tells how each mission ended.';
  printResult(target, { ...receipt, robots }, () => (team ? printable(rollCallText(team.robots)) : unknown));
  if (!robots?.every(({ halt, end }) => halt === 'stopped' || (force && end))) process.exitCode = 1;
}
