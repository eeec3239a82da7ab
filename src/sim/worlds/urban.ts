import type { Random } from '../../grid/random.ts';
import { type Box, type Course, Rock } from './rock.ts';

const [WIDTH_M, HEIGHT_M] = [100, 72];
const CORRIDOR_M = 3;
const CORRIDOR_DEPTH = 3;
const HALF_WALL_M = 0.2;
const DOOR_M = 1.5;
const MIN_ROOM_M = 5;

/** A box seen with its long side as x, so that one piece of code splits either way. */
function turned(box: Box, turn: boolean): Box {
  return turn ? { x: box.y, y: box.x, width: box.height, height: box.width } : box;
}

/** Opens a door in the wall along x = `atX`, at a place with open floor on both sides. */
function cutDoor(rock: Rock, random: Random, span: Box, atX: number, turn: boolean): void {
  for (let tries = 0; tries < 50; tries++) {
    const y = span.y + random.between(0.5, span.height - 0.5 - DOOR_M);
    const landing = (x: number) => rock.isOpen(turned({ x, y, width: 1, height: DOOR_M }, turn));
    if (landing(atX - 1.3) && landing(atX + 0.3)) {
      rock.box(turned({ x: atX - 0.4, y, width: 0.8, height: DOOR_M }, turn));
      return;
    }
  }
}

function build(rock: Rock, random: Random, plot: Box, depth: number): void {
  const turn = plot.height > plot.width;
  const box = turned(plot, turn);
  const gapM = depth < CORRIDOR_DEPTH ? CORRIDOR_M : 0;
  // Some plots stay whole, as halls.
  if (gapM === 0 && (box.width < 2.4 * MIN_ROOM_M || random.next() < 0.18)) {
    const inset = HALF_WALL_M;
    rock.box({ x: plot.x + inset, y: plot.y + inset, width: plot.width - 2 * inset, height: plot.height - 2 * inset });
    return;
  }
  const firstM = Math.max(MIN_ROOM_M, (box.width - gapM) * random.between(0.38, 0.58));
  const atX = box.x + firstM;
  build(rock, random, turned({ ...box, width: firstM }, turn), depth + 1);
  build(rock, random, turned({ ...box, x: atX + gapM, width: box.width - firstM - gapM }, turn), depth + 1);
  if (gapM > 0) rock.box(turned({ ...box, x: atX, width: gapM }, turn));
  // A wall that only one side built is half as thick, and the door's landings still fit.
  for (let door = 0; door < (gapM > 0 ? Math.ceil(box.height / 14) : 1); door++) {
    cutDoor(rock, random, box, atX, turn);
    if (gapM > 0) cutDoor(rock, random, box, atX + gapM, turn);
  }
}

/** One floor of an industrial building: corridors, rooms off rooms, halls and rubble. */
export function urban(random: Random): Course {
  const rock = new Rock(WIDTH_M, HEIGHT_M);
  const lobbyM = 5;
  build(rock, random, { x: 1 + lobbyM, y: 1, width: WIDTH_M - 2 - lobbyM, height: HEIGHT_M - 2 }, 0);
  const lobby = { x: 1, y: 1, width: lobbyM, height: HEIGHT_M - 2 };
  rock.box(lobby);
  cutDoor(rock, random, lobby, 1 + lobbyM, false);
  const start = { x: 3.55, y: HEIGHT_M / 2 + 0.05 };
  for (let i = 0; i < 260; i++) {
    rock.boulder({ x: random.between(0, WIDTH_M), y: random.between(0, HEIGHT_M) }, random.between(0.2, 0.8), start);
  }
  return { grid: rock.grid, start };
}
