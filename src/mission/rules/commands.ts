import type { Point } from '../../grid/geometry.ts';
import { clock } from '../../input/clock.ts';
import type { Zone } from '../../planner/types.ts';
import { MAX_ZONES } from '../../settings/shared-fields.ts';
import type { Command, CommandNamed } from '../commands.ts';
import { MAX_ARTIFACTS } from '../reports.ts';
import { pursued } from '../state/goal-life.ts';
import { unsentGoal, zoneOf } from '../state/orders.ts';
import type { MissionState } from '../state/state.ts';
import { closeUpPose } from './artifacts.ts';
import { hasRangeToExplore } from './course.ts';
import { forbids, isKeptOut, isOutside } from './fence.ts';
import { timeHomeS } from './range.ts';

// What the operator is told of a command: why it is refused, or what it will do that they may not expect.

const TAKEN_WHILE_STOPPING: Command['name'][] = ['stop', 'note', 'pin', 'confirm', 'reject', 'rename'];

function skipRefusal(state: MissionState, command: CommandNamed<'skip'>): string | null {
  const [unsent, goal] = [unsentGoal(state), pursued(state.goals.live)];
  if (!unsent && !goal) return 'there is no goal to skip';
  if (!unsent && goal?.purpose === 'home') return 'the way home cannot be skipped: pause, resume or stop instead';
  if (command.goalId !== undefined && (unsent || command.goalId !== goal?.goalId)) {
    return `goal ${command.goalId} is already over`;
  }
  const stale = unsent && command.decision !== undefined && command.decision !== unsent.decision;
  return stale ? `decision ${command.decision} no longer waits for approval` : null;
}

function gotoRefusal(state: MissionState, point: Point): string | null {
  if (!state.robot.link.up || !state.robot.pose) return 'the robot is not connected, and goals are never queued for it';
  if (state.done?.next === 'home') return 'the robot is on its way home: resume first';
  return forbids(state, point) ? 'a zone forbids that point' : null;
}

/** Why a command makes no sense now, or null if it does. */
export function refusal(state: MissionState, command: Command): string | null {
  const { end, zones, plan, artifacts, timeS } = state;
  if (state.phase === 'ended') return 'the mission has ended';
  if (end && !TAKEN_WHILE_STOPPING.includes(command.name)) return 'the mission is stopping';
  if ('artifact' in command && command.artifact > artifacts.length) return `there is no artifact ${command.artifact}`;
  const hasZone = (name?: string) => zones.some(({ id }) => id === name);
  switch (command.name) {
    case 'skip':
      return skipRefusal(state, command);
    case 'approve':
      if (!plan.intent?.awaitsApproval) return 'no goal waits for approval';
      return (command.decision ?? plan.intent.decision) === plan.intent.decision
        ? null
        : `decision ${command.decision} no longer waits for approval`;
    case 'home':
      return state.robot.home ? null : 'home is not known yet: the robot has sent no pose';
    case 'goto':
      return gotoRefusal(state, command);
    case 'look':
      return gotoRefusal(state, closeUpPose(state, artifacts[command.artifact - 1]));
    case 'pin':
      return artifacts.length < MAX_ARTIFACTS ? null : `a mission has at most ${MAX_ARTIFACTS} artifacts`;
    case 'add-zone':
      if (zones.length >= MAX_ZONES) return `a mission has at most ${MAX_ZONES} zones`;
      return hasZone(command.id) ? `there is already a zone "${command.id}"` : null;
    case 'remove-zone':
      return hasZone(command.id) ? null : `there is no zone "${command.id}"`;
    case 'time-limit':
      // A second's grace: the limit would pass before its acknowledgement could be read.
      if (command.durationS > timeS + 1) return null;
      return (
        `a time limit of ${clock(command.durationS)} (${command.durationS} s) is already past, at ${clock(timeS)}. ` +
        'The limit counts from the start of the mission; to end it now, use home or stop'
      );
    default:
      return null;
  }
}

/** The zones as they would be after a command; null if it leaves them alone. */
export function zonesAfter({ zones }: MissionState, command: Command): Zone[] | null {
  if (command.name === 'add-zone') return [...zones, zoneOf(zones, command)];
  return command.name === 'remove-zone' ? zones.filter(({ id }) => id !== command.id) : null;
}

/** What is newly so of the robot and its home when the zones change from `before` to `after`. */
export function zoneWarnings(
  before: Zone[],
  after: Zone[],
  robot: { pose: Point | null; home: Point | null },
): string[] {
  const newly = (test: typeof isOutside, point: Point | null) => test(after, point) && !test(before, point);
  return [
    newly(isOutside, robot.pose) && 'The robot is outside the boundary, and will drive in.',
    newly(isOutside, robot.home) && 'Home is outside the boundary, so the robot will drive out to go home.',
    newly(isKeptOut, robot.pose) && 'The robot is inside that keep-out zone, and will drive out.',
    newly(isKeptOut, robot.home) && 'That keep-out zone covers home: the robot cannot get home until it is removed.',
  ].filter((warning) => warning !== false);
}

/** What a command that is not refused will do that the operator may not expect. */
export function warnings(state: MissionState, command: Command): string[] {
  const zones = zonesAfter(state, command);
  if (zones) return zoneWarnings(state.zones, zones, state.robot);
  if (command.name === 'time-limit' && state.settings.returnHome && state.robot.home) {
    const [leftS, neededS] = [command.durationS - state.timeS, timeHomeS(state)];
    const times = `That leaves ${clock(leftS)}, and the way home takes about ${clock(neededS)}`;
    return leftS < neededS
      ? [`${times}: the mission may end before the robot is home. Raise the limit to undo this.`]
      : [];
  }
  if (command.name === 'resume' && !state.paused && state.done && !hasRangeToExplore(state)) {
    return ['There is too little time or charge left to explore, so the robot goes on home.'];
  }
  const isGoto = command.name === 'goto' || command.name === 'look';
  return isGoto && state.paused
    ? ['The mission is paused: the robot will drive there on resume. Skip withdraws it.']
    : [];
}
