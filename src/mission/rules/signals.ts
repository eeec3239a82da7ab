import type { Point } from '../../grid/geometry.ts';
import { type GridGeometry, toGrid } from '../../grid/grid.ts';
import type { Command } from '../commands.ts';
import type { BodyOf, DecisionMade, InputBody } from '../events.ts';
import { type GoalResult, resultOf } from '../state/goal-facts.ts';
import type { LiveGoal } from '../state/goal-life.ts';
import { unsentGoal } from '../state/orders.ts';
import { MIN_JUMP_M } from '../state/robot-facts.ts';
import type { MissionState } from '../state/state.ts';
import { cannotExplore } from './alerts.ts';
import { hasData } from './evidence.ts';
import { forbids } from './fence.ts';

type Plain =
  // The mission cannot go on as it is.
  | 'time.up'
  | 'link.down'
  | 'data.missing'
  | 'sick'
  // The world.
  | 'tick'
  | 'pose'
  | 'map'
  | 'world.moved'
  | 'link.up'
  | 'takeover'
  | 'restarted'
  | 'fault'
  | 'news'
  // The operator. `retry` is a resume of a mission that is not paused.
  | 'pause'
  | 'resume'
  | 'retry'
  | 'stop'
  | 'home'
  | 'goto'
  | 'skip.goal'
  | 'entropy.changed'
  | 'zones.changed'
  | 'limit.extended'
  // Raised by the rules themselves.
  | 'course.changed'
  | 'ending';

/** What an input means to the statechart. */
export type Signal =
  | { [Type in Plain]: { type: Type } }[Plain]
  | { type: 'zone.entered'; from: Point }
  | { type: 'goal.ended'; goal: LiveGoal; result: GoalResult }
  | DecisionMade
  | BodyOf<'routes'>;

/** A growing map moves its origin by a few metres at a time; a redrawn one may no longer overlap the old. */
function wasRedrawn(before: GridGeometry, after: GridGeometry): boolean {
  if (before.resolutionM !== after.resolutionM || before.origin.yaw !== after.origin.yaw) return true;
  const corner = toGrid(after, before.origin);
  const marginCells = MIN_JUMP_M / after.resolutionM;
  return (
    Math.min(corner.x, corner.y) < -marginCells ||
    corner.x + before.width > after.width + marginCells ||
    corner.y + before.height > after.height + marginCells
  );
}

function commandSignal(before: MissionState, command: Command): Plain {
  switch (command.name) {
    case 'pause':
    case 'stop':
    case 'home':
    case 'goto':
      return command.name;
    case 'look':
    case 'approve':
      return 'goto';
    case 'resume':
      return before.paused ? 'resume' : 'retry';
    case 'skip':
      return unsentGoal(before) ? 'news' : 'skip.goal';
    case 'entropy':
      return 'entropy.changed';
    case 'add-zone':
    case 'remove-zone':
      return 'zones.changed';
    case 'time-limit':
      return command.durationS > before.settings.duration ? 'limit.extended' : 'news';
    default:
      return 'news';
  }
}

function ownSignal(before: MissionState, after: MissionState, input: InputBody): Signal {
  switch (input.type) {
    case 'pose': {
      if (after.robot.jumpsAtS !== before.robot.jumpsAtS) return { type: 'world.moved' };
      const from = before.robot.pose;
      const entered = from && before.zones.length > 0 && forbids(before, input) && !forbids(before, from);
      return entered ? { type: 'zone.entered', from } : { type: 'pose' };
    }
    case 'map':
      return { type: before.map.geometry && wasRedrawn(before.map.geometry, input) ? 'world.moved' : 'map' };
    case 'link':
      return { type: input.up ? 'link.up' : 'news' };
    case 'outcome': {
      const goal = before.goals.live.find(({ goalId }) => goalId === input.goalId);
      return goal ? { type: 'goal.ended', goal, result: resultOf(before, goal, input.status) } : { type: 'news' };
    }
    case 'command':
      return { type: commandSignal(before, input.command) };
    case 'mission.resumed':
      return { type: 'restarted' };
    case 'decision':
    case 'routes':
      return input;
    case 'tick':
    case 'takeover':
    case 'fault':
      return { type: input.type };
    default:
      return { type: 'news' };
  }
}

/** The gravest thing that stands in the mission's way. It is signalled with every input, for as long as it stands. */
function obstacle(state: MissionState): Plain | null {
  if (state.timeS >= state.settings.duration) return 'time.up';
  if (!state.robot.link.up && state.robot.linkUpAtS !== null) return 'link.down';
  if (!hasData(state)) return 'data.missing';
  return cannotExplore(state) ? 'sick' : null;
}

/** The obstacle comes first, so that no input can start anything past it. */
export function signalsOf(before: MissionState, after: MissionState, input: InputBody): Signal[] {
  const [type, own] = [obstacle(after), ownSignal(before, after, input)];
  return type ? [{ type }, own] : [own];
}
