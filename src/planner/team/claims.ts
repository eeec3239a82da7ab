import { distanceM, type Point } from '../../grid/geometry.ts';
import { indexAt, type Standing } from './ground.ts';
import type { JoinedGround } from './joined.ts';

/** A goal claims the frontiers within this share of the sensor's range, along the floor. */
const CLAIM_RANGES = 0.8;
/** However short the sensor, a robot drives some way on while its news travels. */
const LEAST_CLAIM_M = 8;
/** Paths that differ by less than this are a tie, since each robot knows the other's only as it was a moment ago. */
const TIE_M = 5;

export interface Bid {
  name: string;
  pathM: number;
}

/** Both rivals get the same answer from the same two bids. */
export function outbids(one: Bid, other: Bid): boolean {
  return Math.abs(one.pathM - other.pathM) > TIE_M ? one.pathM < other.pathM : one.name < other.name;
}

/** Tells which teammate, if any, has the better claim to a place in the team's frame that is `pathM` from us. */
export function claimsOf(
  joined: JoinedGround,
  sensorRangeM: number,
): (place: Point, pathM: number) => string | undefined {
  const { ground, request } = joined;
  const reachM = Math.max(LEAST_CLAIM_M, CLAIM_RANGES * sensorRangeM);
  const claimOf = (name: string, goal: NonNullable<Standing['goal']>) => {
    const cells = new Set<number>();
    joined.walk([{ index: indexAt(ground, goal), atM: 0 }], (index, atM) => cells.add(index) && atM < reachM);
    // Ground that has only just been seen is in nobody's news yet.
    const isBeside = (place: Point) => distanceM(place, goal) <= reachM / 2;
    const covers = (place: Point) => isBeside(place) || cells.has(indexAt(ground, place));
    return { name, pathM: goal.pathM, goal, isBeside, covers };
  };
  const [self] = ground.robots;
  const own = self.goal && claimOf(self.name, self.goal);
  const rivals = joined.teammates.flatMap((robot) => {
    const { name, goal } = ground.robots[robot];
    return goal && request.claiming.includes(name) ? claimOf(name, goal) : [];
  });
  const winners = own ? rivals.filter((rival) => outbids(rival, own)) : [];
  // What lies beside a lost goal is lost too. Else a robot just ahead of the winner would always see past its claim.
  const lostTo = own && winners.find((rival) => rival.covers(own.goal));
  return (place, pathM) => {
    if (lostTo && own.isBeside(place)) return lostTo.name;
    // Where we have bid, the rival goes by that bid, and so must we. Elsewhere a tie leaves it with its goal.
    if (own?.covers(place)) return winners.find((rival) => rival.covers(place))?.name;
    return rivals.find((rival) => rival.pathM <= pathM + TIE_M && rival.covers(place))?.name;
  };
}
