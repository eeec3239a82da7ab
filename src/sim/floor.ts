import type { Point, Pose } from '../grid/geometry.ts';
import { cellAt, cellCentre, type OccupancyGrid } from '../grid/grid.ts';
import { bodyHalfWidths, dilateRun } from '../grid/kernel.ts';
import { clearancesOf, inscribedRadiusM, type Outline } from '../grid/outline.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { gridPose, Hull } from './hull.ts';
import { cellOf, HEADINGS, Lattice } from './lattice.ts';

// What a body can reach in a world. It works on runs of cells, so that solid rock costs next to nothing.

/** A chosen start keeps this much further from walls than it must. */
const ELBOW_ROOM_M = 0.25;
/** Past the nearest standing room, look this much further, in case the nearest is a speck that leads nowhere. */
const EXTRA_REACH_M = 0.3;
const [FITS, TAKEN] = [0, 2];

/** Cell indexes from one up to, but not including, another in the same row. */
type Span = [from: number, to: number];

function dilate(world: OccupancyGrid, spans: Span[], radiusM: number): Uint8Array {
  const marks = new Uint8Array(world.cells.length);
  const halfWidths = bodyHalfWidths(radiusM, world.resolutionM);
  for (const [from, to] of spans) {
    const row = Math.floor(from / world.width);
    const run = { row, fromCol: from - row * world.width, toCol: to - row * world.width };
    dilateRun(world, halfWidths, run, (first, end) => marks.fill(1, first, end));
  }
  return marks;
}

/** `FITS` for each cell on whose centre a disc can stand, and 1 for the rest. */
function standingRoom(world: OccupancyGrid, radiusM: number): Uint8Array {
  const { cells, width } = world;
  const solid: Span[] = [];
  for (let start = 0; start < cells.length; start += width) {
    const line = Buffer.from(cells.buffer, cells.byteOffset + start, width);
    for (let col = 0; col < width; ) {
      const free = line.indexOf(0, col);
      const end = free < 0 ? width : free;
      if (end > col) solid.push([start + col, start + end]);
      for (col = end; col < width && line[col] === 0; ) col++;
    }
  }
  return dilate(world, solid, radiusM);
}

/** Marks as `TAKEN` the standing room that is joined to the seeds, and returns it. */
function flood(room: Uint8Array, width: number, seeds: number[]): Span[] {
  const spans: Span[] = [];
  for (let seed = seeds.pop(); seed !== undefined; seed = seeds.pop()) {
    if (room[seed] !== FITS) continue;
    let [from, to] = [seed, seed];
    while (room[from - 1] === FITS) from--;
    while (room[to] === FITS) to++;
    spans.push([from, to]);
    for (let cell = from; cell < to; cell++) {
      room[cell] = TAKEN;
      if (room[cell - width] === FITS && (cell === from || room[cell - width - 1] !== FITS)) seeds.push(cell - width);
      if (room[cell + width] === FITS && (cell === from || room[cell + width - 1] !== FITS)) seeds.push(cell + width);
    }
  }
  return spans;
}

/** A disc that is set down against a wall starts from the standing room nearest to it. */
function footing({ cells, width, resolutionM }: OccupancyGrid, room: Uint8Array, start: number): number[] {
  if (room[start] === FITS) return [start];
  const seen = new Set([start]);
  const seeds: number[] = [];
  let ringsLeft = Math.ceil(EXTRA_REACH_M / resolutionM);
  for (let ring = [start]; ring.length > 0 && ringsLeft > 0; ringsLeft -= Math.min(1, seeds.length)) {
    const around = ring.flatMap((cell) => [cell - width, cell - 1, cell + 1, cell + width]);
    ring = [];
    for (const cell of around) {
      if (cells[cell] !== 0 || seen.has(cell)) continue;
      seen.add(cell);
      (room[cell] === FITS ? seeds : ring).push(cell);
    }
  }
  return seeds;
}

function floodByHeading(world: OccupancyGrid, room: Uint8Array, outline: Outline, start: Pose): Span[] {
  const lattice = new Lattice(new Hull(outline, world, 0), (cell) => room[cell] === FITS);
  const headings = new Uint16Array(world.cells.length);
  const [waiting, reached]: number[][] = [[], []];
  const reach = (state: number) => {
    const [cell, bit] = [cellOf(state), 1 << (state % HEADINGS)];
    if (headings[cell] & bit) return;
    if (headings[cell] === 0) reached.push(cell);
    headings[cell] |= bit;
    waiting.push(state);
  };
  for (const { state } of lattice.entries(gridPose(world, start))) reach(state);
  for (let state = waiting.pop(); state !== undefined; state = waiting.pop()) lattice.moves(state, reach);
  return reached
    .filter((cell) => headings[cell - 1] === 0)
    .map((from) => {
      let to = from;
      while (headings[to] !== 0) to++;
      return [from, to];
    });
}

/** 1 for each free cell of the world that the robot's body could sweep from `start`. */
export function sweepableCells(world: OccupancyGrid, start: Pose, { robot }: MissionSettings): Uint8Array {
  const { footprint, radius } = robot;
  const room = standingRoom(world, clearancesOf(robot).turnM);
  return footprint
    ? dilate(world, floodByHeading(world, room, footprint, start), inscribedRadiusM(footprint))
    : dilate(world, flood(room, world.width, footing(world, room, cellAt(world, start))), radius);
}

function middleOf(region: Span[], width: number): number {
  let [count, cols, rows] = [0, 0, 0];
  for (const [from, to] of region) {
    count += to - from;
    cols += (to - from) * ((from % width) + (to - from - 1) / 2);
    rows += (to - from) * Math.floor(from / width);
  }
  let [best, least] = [-1, Number.POSITIVE_INFINITY];
  for (const [from, to] of region) {
    const row = Math.floor(from / width);
    const cell = Math.min(to - 1, Math.max(from, row * width + Math.ceil(cols / count - 0.5)));
    const gap = Math.abs(cell - row * width - cols / count) + Math.abs(row - rows / count);
    if (gap < least) [best, least] = [cell, gap];
  }
  return best;
}

/** The point nearest the middle of the world's largest open region; null if the robot can turn nowhere. */
export function roomiestStart(world: OccupancyGrid, { robot }: MissionSettings): Point | null {
  for (const extraRadiusM of [ELBOW_ROOM_M, 0]) {
    const room = standingRoom(world, clearancesOf(robot).turnM + extraRadiusM);
    let [largest, most]: [Span[], number] = [[], 0];
    for (let first = room.indexOf(FITS); first >= 0; first = room.indexOf(FITS, first)) {
      const region = flood(room, world.width, [first]);
      const size = region.reduce((sum, [from, to]) => sum + to - from, 0);
      if (size > most) [largest, most] = [region, size];
    }
    if (most > 0) return cellCentre(world, middleOf(largest, world.width));
  }
  return null;
}
