import { intoFrame } from '../../grid/frame.ts';
import { distanceM, type Point } from '../../grid/geometry.ts';
import type { Scene } from '../scene.ts';
import type { SensorModel } from '../types.ts';
import { openViewM2 } from '../views/block-view.ts';
import { zonesForbid } from '../zones.ts';
import { flagsOf, indexAt, indexOf, OPEN, SEARCHED } from './ground.ts';
import type { JoinedGround } from './joined.ts';

/** How far a frontier may lie from where it was told. */
const MOVED_CELLS = 3;
/** A teammate's sensor is taken to reach as far as ours, and no less than this. */
const USUAL_RANGE_M = 10;
const MOST_SIGHT_CELLS = 30;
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

type Lead = Pick<Work, 'at' | 'likelyM2'>;

/**
 * The cells where teammates' maps still have a frontier that is worth a visit, each with the lead that stands for it.
 * Leads and goals are older than the ground that is told with them, so the frontier is looked for around them.
 */
function openLeads(joined: JoinedGround, sensor: SensorModel): Map<number, Lead> {
  const { ground } = joined;
  const leads = new Map<number, Lead>();
  const mark = (lead: Lead, around: Point, reachCells: number, accepts?: (cell: Point) => boolean) => {
    for (let row = Math.floor(around.y) - reachCells; row <= around.y + reachCells; row++) {
      for (let col = Math.floor(around.x) - reachCells; col <= around.x + reachCells; col++) {
        const index = indexOf(ground, col, row);
        if (!(joined.theirs(index) & OPEN) || joined.isOurs(index)) continue;
        if (accepts?.({ x: col + 0.5, y: row + 0.5 }) ?? true) leads.set(index, lead);
      }
    }
  };
  const teammates = joined.teammates.map((robot) => ground.robots[robot]);
  // The later mark holds: the richer of two leads, and a goal over any, so that its claim covers all of its frontier.
  const told = teammates.flatMap((each) => each.leads).sort((a, b) => a[2] - b[2]);
  for (const [x, y, likelyM2] of told) mark({ at: { x, y }, likelyM2 }, { x, y }, MOVED_CELLS);
  const sightCells = Math.min(MOST_SIGHT_CELLS, Math.ceil(Math.max(USUAL_RANGE_M, sensor.rangeM)) + MOVED_CELLS);
  for (const { pose, goal, leads: own } of teammates) {
    if (!goal) continue;
    const near = own.filter(([x, y]) => distanceM(goal, { x, y }) <= sightCells).map((lead) => lead[2]);
    const lead = { at: goal, likelyM2: near.length > 0 ? Math.max(...near) : typicalViewM2(sensor) };
    mark(lead, goal, MOVED_CELLS);
    // A robot that drives at a frontier pushes it on as far as it can see, well past its goal.
    if (pose && distanceM(pose, goal) <= sightCells)
      mark(lead, pose, sightCells, (cell) => distanceM(cell, goal) <= distanceM(cell, pose) + 1);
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
  const leads = openLeads(joined, settings.sensor);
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
