import { expect } from 'vitest';
import { distanceM } from '../../src/grid/geometry.ts';
import { toGrid } from '../../src/grid/grid.ts';
import { startMission } from '../../src/runner/launch.ts';
import { missionSchema } from '../../src/settings/settings.ts';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { solidify } from '../../src/sim/world.ts';
import { Rock } from '../../src/sim/worlds/rock.ts';

/** A world at 0.1 m whose free space is the given boxes, each [x, y, width, height] in metres. */
export function worldOf(boxes, [x, y, yaw = 0]) {
  const rock = new Rock(Math.max(...boxes.map((b) => b[0] + b[2])) + 1, Math.max(...boxes.map((b) => b[1] + b[3])) + 1);
  for (const [left, bottom, width, height] of boxes) rock.box({ x: left, y: bottom, width, height });
  return { grid: solidify(rock.grid), start: { x, y, yaw }, warnings: [] };
}

/** Three rooms off a corridor, entered at its west end. */
export const OFFICE = [
  [1, 6, 22, 2],
  [1, 9, 7, 5],
  [4, 8, 1.2, 1],
  [9, 1, 7, 4],
  [12, 5, 1.2, 1],
  [17, 9, 6, 5],
  [21, 8, 1.2, 1],
];

export function settingsOf({ sim = {}, ...keys } = {}) {
  const defaults = { duration: 900, robot: { radius: 0.2 }, sensor: { range: 4, beams: 180 } };
  return missionSchema.parse({ ...defaults, ...keys, sim: { world: 'urban', ...sim } });
}

/**
 * Runs a whole mission in a world. `Robot` may be a subclass of SimRobot that misbehaves, and `onEvent` gets each
 * event and the run.
 */
export async function explore(
  world,
  keys = {},
  { Robot = SimRobot, onEvent = undefined, journalPath = undefined } = {},
) {
  const settings = settingsOf(keys);
  const robot = new Robot(new Simulator(world, settings), 'max');
  const events = [];
  let run = null;
  const collect = (event) => {
    events.push(event);
    if (run) onEvent?.(event, run);
  };
  run = startMission(settings, { robot, speed: 'max', journalPath, onEvent: collect });
  const summary = await run.finished;
  await run.close();
  const of = (type) => events.filter((event) => event.type === type);
  expect(
    of('outcome')
      .map(({ goalId }) => goalId)
      .sort((a, b) => a - b),
  ).toEqual(of('goal').map(({ goalId }) => goalId));
  return { summary, events, of, run };
}

/** The least gap between any of the points and a solid cell, by brute force; at most 1 m. */
export function leastClearanceM(grid, points) {
  const reach = Math.ceil(1 / grid.resolutionM);
  let least = 1;
  for (const point of points) {
    const { x, y } = toGrid(grid, point);
    for (let row = Math.floor(y) - reach; row <= y + reach; row++) {
      for (let col = Math.floor(x) - reach; col <= x + reach; col++) {
        if (grid.cells[row * grid.width + col] === 0) continue;
        const nearest = { x: Math.min(col + 1, Math.max(col, x)), y: Math.min(row + 1, Math.max(row, y)) };
        least = Math.min(least, distanceM(nearest, { x, y }) * grid.resolutionM);
      }
    }
  }
  return least;
}
