import { toGrid } from '../../src/grid/grid.ts';

export const HUSKY = [
  [0.5, 0.33],
  [0.5, -0.33],
  [-0.5, -0.33],
  [-0.5, 0.33],
];

export const box = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

export const goalAt = ([x, y, yaw = 0], goalId = 1) => ({ goalId, x, y, yaw, radiusM: 0.3 });

/** Steps until an outcome comes, or for `limitS`. Gives the outcome's fields, and each step's pose and speed. */
export function run(simulator, limitS = 300) {
  const trail = [];
  for (const untilS = simulator.timeS + limitS; simulator.timeS < untilS; ) {
    const { outcome } = simulator.step();
    trail.push({ ...simulator.pose, timeS: simulator.timeS, speedMps: simulator.speedMps });
    if (outcome) return { ...outcome, trail };
  }
  return { status: 'still driving', trail };
}

export function drive(simulator, place, limitS = 300) {
  simulator.navigate(goalAt(place));
  return run(simulator, limitS);
}

/** Whether a point of the outline's edge, taken every centimetre or less, lies in a solid cell. */
export function touchesWall(grid, outline, { x, y, yaw }) {
  return outline.some(([x1, y1], i) => {
    const [x2, y2] = outline[(i + 1) % outline.length];
    return Array.from({ length: 100 }).some((_, k) => {
      const [ahead, left] = [x1 + ((x2 - x1) * k) / 100, y1 + ((y2 - y1) * k) / 100];
      const at = toGrid(grid, {
        x: x + ahead * Math.cos(yaw) - left * Math.sin(yaw),
        y: y + ahead * Math.sin(yaw) + left * Math.cos(yaw),
      });
      return grid.cells[Math.floor(at.y) * grid.width + Math.floor(at.x)] !== 0;
    });
  });
}
