import { distanceM, type Pose } from '../grid/geometry.ts';
import { type GridGeometry, geometryOf, toGrid } from '../grid/grid.ts';
import { type Draft, record } from './context.ts';
import { reconsider } from './decisions.ts';
import type { LinkState } from './robot.ts';

/** Smaller moves are added up only once they amount to this, so that a jittering pose drives no distance. */
const MIN_MOVE_M = 0.05;
const MIN_JUMP_M = 1;
const GROWTH_M2 = 1;

export function notePose(draft: Draft, { x, y, yaw }: Pose): void {
  const pose = { x, y, yaw };
  const drivableM = 2 * draft.settings.robot.speed * (draft.timeS - (draft.poseAtS ?? 0));
  const jumpM = draft.pose ? distanceM(draft.pose, pose) : 0;
  const jumped = jumpM > MIN_JUMP_M + drivableM;
  draft.pose = pose;
  draft.poseAtS = draft.timeS;
  draft.home ??= pose;
  const movedM = draft.distanceFrom ? distanceM(draft.distanceFrom, pose) : 0;
  if (!jumped && movedM >= MIN_MOVE_M) draft.distanceM += movedM;
  if (!draft.distanceFrom || movedM >= MIN_MOVE_M) draft.distanceFrom = pose;
  // A loop closure: the goal was chosen on a map that no longer holds.
  if (jumped) reconsider(draft, 'map-moved');
}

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

export function noteMap(draft: Draft, geometry: GridGeometry): void {
  const before = draft.map;
  draft.map = geometryOf(geometry);
  // This is the newer map that the mission was waiting for before giving up.
  if (draft.nothingSinceS !== null && draft.timeS >= draft.nothingSinceS + 1) draft.restUntilS = 0;
  if (before && wasRedrawn(before, geometry)) reconsider(draft, 'map-moved');
}

export function noteArea(draft: Draft, areaM2: number): void {
  if (areaM2 < draft.grownAreaM2 + GROWTH_M2) return;
  draft.grownAreaM2 = areaM2;
  draft.failuresInRow = 0;
  draft.switches = 0;
  draft.probes = { turns: 0, steps: 0, pushes: 0, failures: 0 };
}

export function noteLink(draft: Draft, { up, detail }: LinkState): void {
  draft.link = detail === undefined ? { up } : { up, detail };
  draft.linkWasUp ||= up;
  const { goal } = draft;
  // A cancel has had no chance while the link was down.
  if (up && goal?.cancelling) draft.goal = { ...goal, cancelling: { ...goal.cancelling, atS: draft.timeS } };
}

/** A new process knows nothing of the robot yet, and must settle the goal that the old one left. */
export function noteResume(draft: Draft): void {
  draft.link = { up: false };
  draft.linkWasUp = false;
  draft.poseAtS = null;
  if (!draft.goal) return;
  const reason = draft.goal.cancelling?.reason ?? 'resumed';
  draft.goal = { ...draft.goal, cancelling: { reason, atS: draft.timeS, unconfirmed: false } };
  record(draft, { type: 'cancel', goalId: draft.goal.goalId, reason: 'resumed' });
}
