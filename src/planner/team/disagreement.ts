import { flagsOf, OPEN, opposite, type TeamGround } from './ground.ts';

const LEAST_CONFLICTS = 8;
/** Of the walls on common ground. On real SLAM maps half a metre of error spoils up to a quarter, and 2 m about half. */
const CONFLICT_SHARE = { raises: 0.35, clears: 0.25 };

/** Of our walls that lie on a teammate's floor: how many there are, and how many its floor runs on through for a metre. */
export function wallConflicts(ground: TeamGround, robot: number): { walls: number; conflicts: number } {
  let [walls, conflicts] = [0, 0];
  for (let index = 0; index < ground.count; index++) {
    const [own, theirs] = [flagsOf(ground, index, 0), flagsOf(ground, index, robot)];
    if (!own || !theirs || own & OPEN) continue;
    let [isWall, isCrossed] = [false, false];
    for (let side = 0; side < 4; side++) {
      const next = ground.besides[4 * index + side];
      const [out, back] = [1 << side, 1 << opposite(side)];
      if (own & out && flagsOf(ground, next, 0) & back) continue;
      isWall = true;
      isCrossed ||= (theirs & flagsOf(ground, next, robot) & (out | back)) === (out | back);
    }
    walls += Number(isWall);
    conflicts += Number(isCrossed);
  }
  return { walls, conflicts };
}

/** The teammates whose maps plainly contradict ours, given those that did before. */
export function disagreeing(ground: TeamGround, before: readonly string[]): string[] {
  return ground.robots.flatMap(({ name }, robot) => {
    if (robot === 0) return [];
    const { walls, conflicts } = wallConflicts(ground, robot);
    const share = before.includes(name) ? CONFLICT_SHARE.clears : CONFLICT_SHARE.raises;
    return conflicts >= Math.max(LEAST_CONFLICTS, share * walls) ? [name] : [];
  });
}
