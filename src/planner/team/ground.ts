import type { Point, Pose } from '../../grid/geometry.ts';

// A team's ground is coarse: cells of one metre, in the team's frame, with six bits from each robot that has floor there.

export const MAX_TEAM = 8;
/** A square kilometre. Ground beyond that is not kept. */
const MAX_CELLS = 1_000_000;
/** A tile is eight cells across. */
const TILE_SHIFT = 3;
const NUDGES_M = [0, -0.4, 0.4];

/** East, north, west and south. Bit k is set if the cell's floor reaches side k; with none set, the cell has no floor. */
export const SIDES = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
] as const;
export const FLOOR = 0b1111;
/** The cell holds a frontier. */
export const OPEN = 16;
export const SEARCHED = 32;

export const opposite = (side: number) => side ^ 2;

export interface CoarseCell {
  col: number;
  row: number;
  flags: number;
}

/** A frontier that a robot knows of, and the ground that is likely to be seen from it. */
export type Lead = [x: number, y: number, likelyM2: number];

/** What a robot last said of its work, in the team's frame. */
export interface Standing {
  pose: Pose | null;
  /** The frontier that it is driving to, and how far that still is. */
  goal: (Point & { pathM: number }) | null;
  leads: Lead[];
}

/** All that a robot knows of its team, itself first. It is plain data, since it goes to the planner's thread. */
export interface TeamGround {
  robots: (Standing & { name: string })[];
  count: number;
  indexes: Map<number, number>;
  /** The tiles in which a teammate has ever had floor. */
  tiles: Set<number>;
  /** For each cell in turn: its column and row; the index of the cell on each side, or -1; each robot's flags. */
  places: Int32Array;
  besides: Int32Array;
  flags: Uint8Array;
}

export const NO_STANDING: Standing = { pose: null, goal: null, leads: [] };

export function newGround(ownName: string): TeamGround {
  const [places, besides, flags] = [new Int32Array(0), new Int32Array(0), new Uint8Array(0)];
  return {
    robots: [{ name: ownName, ...NO_STANDING }],
    count: 0,
    indexes: new Map(),
    tiles: new Set(),
    places,
    besides,
    flags,
  };
}

/** Unique while the ground is under 32 km from south to north. */
export const cellKey = (col: number, row: number) => col * 0x8000 + row;

/** -1 where no robot has had floor. */
export function indexOf({ indexes }: TeamGround, col: number, row: number): number {
  return indexes.get(cellKey(col, row)) ?? -1;
}

/** The cell of a place on the floor. A frontier lies at the floor's very edge, so rounding may have put it beside that. */
export function indexAt(ground: TeamGround, { x, y }: Point): number {
  for (const rows of NUDGES_M) {
    for (const cols of NUDGES_M) {
      const index = indexOf(ground, Math.floor(x + cols), Math.floor(y + rows));
      if (index >= 0) return index;
    }
  }
  return -1;
}

/** False only if no teammate has floor within `rangeM` of a place. */
export function mayBeNearTeammate({ tiles }: TeamGround, { x, y }: Point, rangeM: number): boolean {
  const tileOf = (metres: number) => Math.floor(metres) >> TILE_SHIFT;
  for (let row = tileOf(y - rangeM); row <= tileOf(y + rangeM); row++) {
    for (let col = tileOf(x - rangeM); col <= tileOf(x + rangeM); col++) if (tiles.has(cellKey(col, row))) return true;
  }
  return false;
}

export function flagsOf({ flags }: TeamGround, index: number, robot: number): number {
  return index < 0 ? 0 : flags[index * MAX_TEAM + robot];
}

function added(ground: TeamGround, col: number, row: number): number {
  const index = ground.count++;
  if (2 * index === ground.places.length) {
    const room = Math.max(1024, 2 * index);
    const { places, besides, flags } = ground;
    ground.places = new Int32Array(2 * room);
    ground.besides = new Int32Array(4 * room);
    ground.flags = new Uint8Array(MAX_TEAM * room);
    ground.places.set(places);
    ground.besides.set(besides);
    ground.flags.set(flags);
  }
  ground.indexes.set(cellKey(col, row), index);
  ground.places.set([col, row], 2 * index);
  for (const [side, [cols, rows]] of SIDES.entries()) {
    const other = indexOf(ground, col + cols, row + rows);
    ground.besides[4 * index + side] = other;
    if (other >= 0) ground.besides[4 * other + opposite(side)] = index;
  }
  return index;
}

export function noteCells(ground: TeamGround, robot: number, cells: Iterable<CoarseCell>): void {
  for (const { col, row, flags } of cells) {
    let index = indexOf(ground, col, row);
    if (index < 0 && ground.count < MAX_CELLS) index = added(ground, col, row);
    if (robot > 0 && index >= 0) ground.tiles.add(cellKey(col >> TILE_SHIFT, row >> TILE_SHIFT));
    if (index >= 0) ground.flags[index * MAX_TEAM + robot] = flags;
  }
}
