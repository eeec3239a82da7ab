import type { Context, Handler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { InputError } from '../input/errors.ts';
import { validated } from '../input/problems.ts';
import { type Command, type CommandSource, commandSchema } from '../mission/commands.ts';
import { refuseBadPolygon } from '../settings/command-slips.ts';
import type { WithRole } from './access.ts';
import { commandDoubts } from './command-doubts.ts';
import { RateLimit, Turnstile } from './limits.ts';
import { SOURCE_HEADER } from './protocol.ts';
import type { LiveSubject, Subject } from './subject.ts';

const COMMAND_BURST = 100;
const COMMANDS_PER_S = 20;
const NO_COMMANDS = 'this is a replay; it takes no commands';

/** A form on another site cannot send this type, which makes it a second guard behind the Origin check. */
export async function jsonBody(c: Context): Promise<unknown> {
  if (!/^application\/json\b/i.test(c.req.header('content-type') ?? '')) {
    throw new HTTPException(415, { message: 'send the body with Content-Type: application/json' });
  }
  const text = await c.req.text();
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError('the body is not JSON');
  }
}

export function refuseViewer(c: Context<WithRole>): void {
  if (c.get('role') === 'viewer') throw new HTTPException(403, { message: 'this token can only view' });
}

export function refuseReplay(mode: Subject['mode']): void {
  if (mode === 'replay') throw new HTTPException(403, { message: NO_COMMANDS });
}

export const commandRate = () => new RateLimit('commands', COMMAND_BURST, COMMANDS_PER_S);

export function sourceOf(c: Context): CommandSource {
  const claimed = c.req.header(SOURCE_HEADER);
  return claimed === 'console' || claimed === 'ctl' ? claimed : 'api';
}

export async function commandIn(c: Context): Promise<Command> {
  const command = validated(commandSchema, await jsonBody(c));
  refuseBadPolygon(command);
  return command;
}

/** Answers as a command would be answered, and records nothing. */
export function checkRoute(subject: LiveSubject): Handler<WithRole> {
  const checks = new Turnstile('checks', 4);
  return async (c) => {
    const command = await commandIn(c);
    const warnings = await checks.pass(() => subject.check(command));
    return c.json({ warnings: [...commandDoubts(subject, command), ...warnings] });
  };
}

/** Answers with the recorded event, and so only once the command is durable. */
export function commandRoute(subject: Subject): Handler<WithRole> {
  const rate = commandRate();

  return async (c) => {
    if (subject.mode === 'replay' || !subject.command) throw new HTTPException(403, { message: NO_COMMANDS });
    refuseViewer(c);
    const command = await commandIn(c);
    // A script gone wild must not keep the operator from halting the robot.
    const halts = command.name === 'stop' || (command.name === 'pause' && subject.latest().status.phase !== 'paused');
    if (!halts) rate.spend();
    const receipt = await subject.command(command, sourceOf(c));
    const warnings = [...commandDoubts(subject, command), ...(receipt.warnings ?? [])];
    return c.json(warnings.length > 0 ? { ...receipt, warnings } : receipt);
  };
}
