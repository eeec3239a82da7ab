import { intoFrame } from '../../grid/frame.ts';
import { distanceM, type Point } from '../../grid/geometry.ts';
import type { Scene } from '../scene.ts';
import type { SensorModel } from '../types.ts';
import { openViewM2 } from '../views/block-view.ts';
import { zonesForbid } from '../zones.ts';
import { flagsOf, indexAt, indexOf, OPEN, SEARCHED } from './ground.ts';
import type { JoinedGround } from './joined.ts';

/** How far a frontier may have moved from where it was told. It moves most where a robot is driving at it. */
const MOVED_CELLS = { lead: 2, goal: 6 };
/** Of an open view, what a typical frontier shows. */
const TYPICAL_VIEW_SHARE = 0.5;

export const typicalViewM2 = (sensor: SensorModel) => TYPICAL_VIEW_SHARE * openViewM2(sensor);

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

/**
 * The cells where teammates' maps still have a frontier that is worth a visit, and what each is likely to show. A lead
 * is older than the ground that is told with it, so it stands for the frontier cells around it.
 */
function openLeads(joined: JoinedGround, typicalM2: number): Map<number, Pick<Work, 'at' | 'likelyM2'>> {
  const { ground } = joined;
  const leads = new Map<number, Pick<Work, 'at' | 'likelyM2'>>();
  const mark = ({ x, y }: Point, reachCells: number, likelyM2: number) => {
    for (let rows = -reachCells; rows <= reachCells; rows++) {
      for (let cols = -reachCells; cols <= reachCells; cols++) {
        const index = indexOf(ground, Math.floor(x) + cols, Math.floor(y) + rows);
        if (joined.theirs(index) & OPEN && !joined.isOurs(index)) leads.set(index, { at: { x, y }, likelyM2 });
      }
    }
  };
  const teammates = joined.teammates.map((robot) => ground.robots[robot]);
  // The later mark holds: the richer of two leads, and a goal over any, so that its claim covers all of its frontier.
  const all = teammates.flatMap((each) => each.leads).sort((a, b) => a[2] - b[2]);
  for (const [x, y, likelyM2] of all) mark({ x, y }, MOVED_CELLS.lead, likelyM2);
  for (const { goal, leads: told } of teammates) {
    if (!goal) continue;
    const near = told.filter(([x, y]) => distanceM(goal, { x, y }) <= 2 * MOVED_CELLS.goal).map((lead) => lead[2]);
    mark(goal, MOVED_CELLS.goal, near.length > 0 ? Math.max(...near) : typicalM2);
  }
  return leads;
}

/** The teammates' leads that can be reached from `entries`, and for a robot that `searches` the nearest unsearched floor. */
export function workBeyond(
  { request: { zones, settings } }: Scene,
  joined: JoinedGround,
  entries: readonly { at: Point; costM: number }[],
  searches: boolean,
): Work[] {
  const { ground, request } = joined;
  const leads = openLeads(joined, typicalViewM2(settings.sensor));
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
