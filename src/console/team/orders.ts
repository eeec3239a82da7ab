import { z } from 'zod';
import { type Frame, placed } from '../../audit/team/placing.ts';
import { describeCommand } from '../../audit/words.ts';
import { intoFrame } from '../../grid/frame.ts';
import { distanceM, type Point, rounded } from '../../grid/geometry.ts';
import { InputError, messageOf } from '../../input/errors.ts';
import { validated } from '../../input/problems.ts';
import { quoted } from '../../input/text.ts';
import { type Command, CommandRefused, type CommandSource, commandSchema } from '../../mission/commands.ts';
import { refuseBadPolygon } from '../../settings/command-slips.ts';
import { commandDoubts } from '../command-doubts.ts';
import type { Member, Seat } from './member.ts';
import type { Fate, TeamReceipt } from './protocol.ts';
import type { Team } from './team.ts';
import { freeTeamZoneId, zonesOf } from './zones.ts';

const ARTIFACT_ID = /^(.+):(\d+)$/;
const NOT_FOLLOWED = 'this base does not follow it';

const orderSchema = z.strictObject({
  command: z.looseObject({ artifact: z.unknown().optional() }),
  robots: z.array(z.string()).min(1).optional(),
});

/** A command in the team's frame, and whom it is for. */
export interface Order {
  command: Command;
  text: string;
  /** `artifact` is the robot's own number for the one that the command means. */
  to: { robot: string; artifact?: number }[];
}

function artifactOrder(team: Team, command: Command & { artifact: number }, finder: string): Order {
  const id = `${finder}:${command.artifact}`;
  const isNamed = (holder: { robot: string; id: number }) => holder.robot === finder && holder.id === command.artifact;
  const row = team.artifacts(team.members()).find(({ holders }) => holders.some(isNamed));
  if (!row) throw new CommandRefused(`there is no artifact ${quoted(id)}`);
  // One robot is enough for a closer look.
  const holders = command.name === 'look' ? row.holders.filter(isNamed) : row.holders;
  const text = describeCommand(command).replace(/artifact \d+/, () => `artifact ${id}`);
  return { command, text, to: holders.map(({ robot, id: artifact }) => ({ robot, artifact })) };
}

/** A pin is one find, so one robot keeps it: the nearest of those that can be told now. */
function keeperOf(members: Member[], pin: Point): Member | undefined {
  const awayM = ({ seat, status }: Member) =>
    seat && status?.pose ? distanceM(placed(seat.frame, status.pose), pin) : Number.MAX_VALUE;
  const isSilent = ({ desk }: Member) => Number(!desk.report().inContact);
  return members
    .filter(({ status }) => !status?.end)
    .sort((a, b) => isSilent(a) - isSilent(b) || awayM(a) - awayM(b))[0];
}

/** Throws InputError for a body that is not an order, and CommandRefused for one about nothing that there is. */
export function orderIn(team: Team, body: unknown): Order {
  const { command: fields, robots } = validated(orderSchema, body);
  const [, finder, artifact] = ARTIFACT_ID.exec(String(fields.artifact)) ?? [];
  if ('artifact' in fields && !finder) {
    throw new InputError("each robot numbers its own artifacts: name one as in the team's list, such as red:3");
  }
  let command = validated(commandSchema, finder ? { ...fields, artifact } : fields);
  refuseBadPolygon(command);
  const everyone = [...team.desks, ...team.strangers].map(({ name }) => name);
  const unknown = robots?.find((name) => !everyone.includes(name));
  if (unknown !== undefined) throw new InputError(`there is no robot ${quoted(unknown)}, only ${everyone.join(', ')}`);
  let names = everyone.filter((name) => robots?.includes(name) ?? true);

  if ('artifact' in command) {
    const order = artifactOrder(team, command, finder);
    const to = order.to.filter(({ robot }) => names.includes(robot));
    if (to.length === 0) throw new CommandRefused(`that artifact is not one of ${names.join(', ')}`);
    return { ...order, to };
  }
  if (command.name === 'pin') {
    const named = team.members().filter(({ desk }) => names.includes(desk.name));
    const keeper = keeperOf(named, command);
    if (keeper) names = [keeper.desk.name];
  }
  if (command.name === 'add-zone') command = { ...command, id: command.id ?? freeTeamZoneId(team.members()) };
  if (command.name === 'remove-zone') {
    const { id } = command;
    const holders = team.members().filter((member) => zonesOf(member).soon.some((zone) => zone.id === id));
    names = names.filter((name) => holders.some(({ desk }) => desk.name === name));
    if (names.length === 0) throw new CommandRefused(`no robot has a zone ${quoted(id)}, or will keep it`);
  }
  return { command, text: describeCommand(command), to: names.map((robot) => ({ robot })) };
}

function inOwnFrame(command: Command, frame: Frame | undefined): Command {
  const own = <Place extends Point>(place: Place) => {
    if (!frame) throw new CommandRefused('where its map lies is not known until its copy has begun');
    const moved = intoFrame(frame, place);
    return { ...moved, x: rounded(moved.x, 3), y: rounded(moved.y, 3) };
  };
  if (command.name === 'add-zone') {
    return { ...command, polygon: command.polygon.map(([x, y]) => own({ x, y })).map(({ x, y }) => [x, y]) };
  }
  if (command.name !== 'goto' && command.name !== 'pin') return command;
  const { x, y } = command;
  return { ...command, ...own('yaw' in command && command.yaw !== undefined ? { x, y, yaw: command.yaw } : { x, y }) };
}

/** A place that is off one robot's map may well be on a teammate's, so only what all would doubt is said of it. */
function doubtsOf({ seat }: Member, command: Command, members: Member[]): string[] {
  if (!seat || command.name === 'stop') return [];
  const at = ({ subject, frame }: Seat) => commandDoubts(subject, inOwnFrame(command, frame));
  const isShared = command.name === 'entropy' || members.every((other) => !other.seat || at(other.seat).length > 0);
  return isShared ? at(seat) : [];
}

async function fateAt(member: Member, command: Command, source: CommandSource | 'check'): Promise<Omit<Fate, 'robot'>> {
  const { desk, seat, status } = member;
  if (status?.end) return { status: 'ended' };
  // A place that is within the limits in one frame may not be in another.
  const own = validated(commandSchema, inOwnFrame(command, seat?.frame));
  if (source !== 'check') return desk.order(own, source);
  return { status: 'checked', warnings: seat?.subject.mode === 'live' ? await seat.subject.check(own) : [] };
}

/** Goes to all at once, so that a robot which is slow, silent or broken holds up no other. */
export async function carryOut(team: Team, order: Order, source: CommandSource | 'check'): Promise<TeamReceipt> {
  const members = team.members();
  const fates = order.to.map(async ({ robot, artifact }): Promise<Fate> => {
    const member = members.find(({ desk }) => desk.name === robot);
    if (!member) return { robot, status: 'refused', why: NOT_FOLLOWED };
    const { command } = order;
    try {
      const meant = 'artifact' in command && artifact ? { ...command, artifact } : command;
      const doubts = member.status?.end ? [] : doubtsOf(member, command, members);
      const fate = await fateAt(member, meant, source);
      const warnings = [...doubts, ...(fate.warnings ?? [])];
      return { robot, ...fate, warnings: warnings.length > 0 ? warnings : undefined };
    } catch (error) {
      return { robot, status: 'refused', why: messageOf(error) };
    }
  });
  return { text: order.text, fates: await Promise.all(fates) };
}
