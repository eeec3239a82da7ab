import { intoFrame } from '../../grid/frame.ts';
import { distanceM, type Point } from '../../grid/geometry.ts';
import type { Scene } from '../scene.ts';
import { zonesForbid } from '../zones.ts';
import { flagsOf, indexAt, indexOf, OPEN, SEARCHED } from './ground.ts';
import type { JoinedGround } from './joined.ts';

/** A lead is a few seconds old when it is told, and its frontier may have moved on by so many cells. */
const MOVED_CELLS = 3;
const AT_WORK_M = 10;

/** Work that lies beyond one of our frontiers, across a teammate's ground. */
export interface Work {
  /** In the team's frame. */
  at: Point;
  /** Null for floor that is mapped, but that no camera has searched. */
  likelyM2: number | null;
  /** Which of the entries leads there the soonest, and how far it is from that. */
  entry: number;
  beyondM: number;
}

/** Whether a frontier is still there, for all that anyone has mapped since. */
function isStillOpen(joined: JoinedGround, { x, y }: Point): boolean {
  let open = 0;
  for (let rows = -MOVED_CELLS; rows <= MOVED_CELLS; rows++) {
    for (let cols = -MOVED_CELLS; cols <= MOVED_CELLS; cols++) {
      const index = indexOf(joined.ground, Math.floor(x) + cols, Math.floor(y) + rows);
      if (joined.theirs(index) & OPEN && !joined.isOurs(index)) open += rows === 0 && cols === 0 ? 2 : 1;
    }
  }
  return open >= 2;
}

/** The teammates' leads that are still work, by their cells. */
function openLeads(joined: JoinedGround): Map<number, Pick<Work, 'at' | 'likelyM2'>> {
  const { ground, request } = joined;
  const leads = new Map<number, Pick<Work, 'at' | 'likelyM2'>>();
  for (const robot of joined.teammates) {
    const { name, goal, leads: told } = ground.robots[robot];
    for (const [x, y, likelyM2] of told) {
      const at = { x, y };
      const index = indexAt(ground, at);
      // Where a teammate is at work there is more to find, however far it has got since.
      const isLive = goal !== null && request.claiming.includes(name) && distanceM(goal, at) <= AT_WORK_M;
      if (index >= 0 && !joined.isOurs(index) && (isLive || isStillOpen(joined, at)))
        leads.set(index, { at, likelyM2 });
    }
  }
  return leads;
}

/** The teammates' leads that can be reached from `entries`, and for a robot that `searches` the nearest unsearched floor. */
export function workBeyond(
  { request: { zones } }: Scene,
  joined: JoinedGround,
  entries: readonly { at: Point; costM: number }[],
  searches: boolean,
): Work[] {
  const { ground, request } = joined;
  const leads = openLeads(joined);
  const hasLead = new Uint8Array(ground.count);
  for (const index of leads.keys()) hasLead[index] = 1;
  const toSearch = entries.map(() => searches);
  const starts = entries.map(({ at, costM }) => ({ index: indexAt(ground, at), atM: costM }));
  const centreOf = (index: number) => ({ x: ground.places[2 * index] + 0.5, y: ground.places[2 * index + 1] + 0.5 });
  const isForbidden = (index: number) =>
    zones.length > 0 && zonesForbid(zones, intoFrame(request.frame, centreOf(index)));
  const work: Work[] = [];
  joined.walk(starts, (index, atM, entry) => {
    if (index !== starts[entry].index && (joined.isOurs(index) || isForbidden(index))) return false;
    const lead = hasLead[index] ? leads.get(index) : undefined;
    const needsLook = toSearch[entry] && isUnsearched(joined, index);
    if (lead || needsLook) {
      const way = { entry, beyondM: Math.max(0, atM - Math.floor(entries[entry].costM)) };
      if (lead) work.push({ ...lead, ...way });
      if (needsLook) work.push({ at: centreOf(index), likelyM2: null, ...way });
      toSearch[entry] &&= !needsLook;
      leads.delete(index);
    }
    return leads.size > 0 || toSearch[entry];
  });
  return work;
}

/** With the cells on all four sides, so that a strip along a wall calls nobody. */
function isUnsearched(joined: JoinedGround, index: number): boolean {
  const { ground } = joined;
  const awaitsLook = (cell: number) => joined.theirs(cell) !== 0 && !(joined.theirs(cell) & SEARCHED);
  return (
    !flagsOf(ground, index, 0) &&
    awaitsLook(index) &&
    ground.besides.subarray(4 * index, 4 * index + 4).every(awaitsLook)
  );
}
