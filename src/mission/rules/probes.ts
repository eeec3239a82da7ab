import { distanceM, type Pose, rounded, wrapRad } from '../../grid/geometry.ts';
import type { Candidate, Decision } from '../../planner/types.ts';
import type { MissionState } from '../state/state.ts';
import { forbids } from './fence.ts';

/** A map with less free ground than this is no map yet, whatever it seems to say. */
export const MIN_MAP_M2 = 1;
const BUBBLE_M2 = 10;
const STEP_LENGTHS_M = [1, 1.5, 2, 4, 4, 8, 8, 8];
const MAX_TURNS = 8;
const MAX_PUSHES = 6;
const MAX_PUSH_M = 3;

type Probe = Pose & { kind: 'turn' | 'step' | 'push' };

function nextTurn({ settings, robot, attempts }: MissionState, pose: Pose): Probe | null {
  const { fov } = settings.sensor;
  // A sensor that sees all round turns only to wake a SLAM that waits for motion.
  if (fov >= 360 && robot.distanceM >= 1) return null;
  const sectors = Math.min(MAX_TURNS, Math.max(3, Math.ceil(360 / fov) + 1));
  return attempts.probes.turns < sectors ? { ...pose, yaw: pose.yaw + (2 * Math.PI) / sectors, kind: 'turn' } : null;
}

/** Steps lengthen in one direction, so as to leave open ground where the sensor meets nothing. A failure turns them. */
function nextStep(state: MissionState, pose: Pose): Probe | null {
  const { steps, failures } = state.attempts.probes;
  if (steps >= STEP_LENGTHS_M.length) return null;
  const lengthM = STEP_LENGTHS_M[Math.max(0, steps - failures)];
  const ways = [0, 1, 2, 3].map((quarters) => {
    const yaw = (state.robot.home?.yaw ?? 0) + ((failures + quarters) * Math.PI) / 2;
    return { x: pose.x + lengthM * Math.cos(yaw), y: pose.y + lengthM * Math.sin(yaw), yaw, kind: 'step' as const };
  });
  return ways.find((step) => !forbids(state, step)) ?? null;
}

/** The first pose, and then each time the one furthest from those taken: the ends of a frontier as well as its middle. */
function spreadOut(poses: readonly Pose[], count: number): Pose[] {
  const taken = poses.slice(0, 1);
  const gapM = (pose: Pose) => Math.min(...taken.map((other) => distanceM(pose, other)));
  while (taken.length < Math.min(count, poses.length)) {
    taken.push(poses.reduce((best, pose) => (gapM(pose) > gapM(best) ? pose : best)));
  }
  return taken;
}

/**
 * Where beams without a return clear nothing, a frontier stays however near the robot gets. A step past it, towards
 * its gain, brings other walls into range.
 */
function nextPush(state: MissionState, candidates: readonly Candidate[]): Probe | null {
  const lengthM = Math.min(MAX_PUSH_M, state.settings.sensor.range / 2);
  const pushes = candidates
    .filter(({ excluded }) => excluded === 'visited')
    .sort((a, b) => b.gain - a.gain)
    .map(({ x, y, yaw }) => ({ x: x + lengthM * Math.cos(yaw), y: y + lengthM * Math.sin(yaw), yaw }))
    .filter((point) => !forbids(state, point));
  const push = spreadOut(pushes, MAX_PUSHES).at(state.attempts.probes.pushes);
  return push ? { ...push, kind: 'push' } : null;
}

/** The planner has found that open floor stays unknown, and has followed every wall that it could. */
export function sensorNeedsWalls(candidates: readonly Candidate[]): boolean {
  return candidates.some(({ terms }) => terms?.stayedM !== undefined);
}

/** A move that may make the map grow, for when the planner has nothing; null once all have been tried. */
export function nextProbe(state: MissionState, { verdict, candidates }: Decision): Probe | null {
  const [{ pose }, { grownAreaM2 }] = [state.robot, state.map];
  if (!pose || sensorNeedsWalls(candidates)) return null;
  const boxedIn = verdict === 'no-footing' || grownAreaM2 < (verdict === 'unreachable' ? BUBBLE_M2 : MIN_MAP_M2);
  const probe = nextTurn(state, pose) ?? (boxedIn ? nextStep(state, pose) : nextPush(state, candidates));
  return (
    probe && { kind: probe.kind, x: rounded(probe.x, 3), y: rounded(probe.y, 3), yaw: rounded(wrapRad(probe.yaw), 3) }
  );
}
