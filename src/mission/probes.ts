import { distanceM, type Pose, rounded, wrapRad } from '../grid/geometry.ts';
import type { Candidate, Decision } from '../planner/types.ts';
import { zonesForbid } from '../planner/zones.ts';
import type { Draft } from './context.ts';

/** A map with less free ground than this is no map yet, whatever it seems to say. */
export const MIN_MAP_M2 = 1;
const BUBBLE_M2 = 10;
const STEP_LENGTHS_M = [1, 1.5, 2, 4, 4, 8, 8, 8];
const MAX_TURNS = 8;
const MAX_PUSHES = 6;
const MAX_PUSH_M = 3;

function nextTurn(draft: Draft, pose: Pose): Pose | null {
  const { fov } = draft.settings.sensor;
  // A sensor that sees all round turns only to wake a SLAM that waits for motion.
  if (fov >= 360 && draft.distanceM >= 1) return null;
  const sectors = Math.min(MAX_TURNS, Math.max(3, Math.ceil(360 / fov) + 1));
  if (draft.probes.turns >= sectors) return null;
  draft.probes = { ...draft.probes, turns: draft.probes.turns + 1 };
  return { ...pose, yaw: pose.yaw + (2 * Math.PI) / sectors };
}

/** Steps lengthen in one direction, so as to leave open ground where the sensor meets nothing. A failure turns them. */
function nextStep(draft: Draft, pose: Pose): Pose | null {
  while (draft.probes.steps < STEP_LENGTHS_M.length) {
    const { steps, failures } = draft.probes;
    const yaw = (draft.home?.yaw ?? 0) + (failures * Math.PI) / 2;
    const lengthM = STEP_LENGTHS_M[Math.max(0, steps - failures)];
    const step = { x: pose.x + lengthM * Math.cos(yaw), y: pose.y + lengthM * Math.sin(yaw), yaw };
    const forbidden = zonesForbid(draft.zones, step);
    draft.probes = { ...draft.probes, steps: steps + 1, failures: failures + Number(forbidden) };
    if (!forbidden) return step;
  }
  return null;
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
function nextPush(draft: Draft, candidates: readonly Candidate[]): Pose | null {
  const lengthM = Math.min(MAX_PUSH_M, draft.settings.sensor.range / 2);
  const pushes = candidates
    .filter(({ excluded }) => excluded === 'visited')
    .sort((a, b) => b.gain - a.gain)
    .map(({ x, y, yaw }) => ({ x: x + lengthM * Math.cos(yaw), y: y + lengthM * Math.sin(yaw), yaw }))
    .filter((point) => !zonesForbid(draft.zones, point));
  const push = spreadOut(pushes, MAX_PUSHES).at(draft.probes.pushes);
  if (push) draft.probes = { ...draft.probes, pushes: draft.probes.pushes + 1 };
  return push ?? null;
}

/** A move that may make the map grow, for when the planner has nothing; null once all have been tried. */
export function nextProbe(draft: Draft, { verdict, candidates }: Decision): Pose | null {
  const { pose, grownAreaM2 } = draft;
  if (!pose) return null;
  const boxedIn = verdict === 'no-footing' || grownAreaM2 < (verdict === 'unreachable' ? BUBBLE_M2 : MIN_MAP_M2);
  const probe = nextTurn(draft, pose) ?? (boxedIn ? nextStep(draft, pose) : nextPush(draft, candidates));
  return probe && { x: rounded(probe.x, 3), y: rounded(probe.y, 3), yaw: rounded(wrapRad(probe.yaw), 3) };
}
