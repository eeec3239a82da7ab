import { plannerSettings, settingsSchema } from '../../src/settings/settings.ts';

const VALUES = { '.': 0, '#': 100, '?': -1 };

/** A grid drawn top row first: `.` free, `#` occupied, `?` unknown, and a digit d for 10d percent. */
export function drawnGrid(rows, resolutionM = 1) {
  const cells = Int8Array.from(rows.toReversed().join(''), (mark) => VALUES[mark] ?? 10 * Number(mark));
  return { width: rows[0].length, height: rows.length, resolutionM, origin: { x: 0, y: 0, yaw: 0 }, cells };
}

/** An unknown grid at 0.1 m, with boxes [x, y, width, height, value] painted on it in order. */
export function paintedGrid(widthM, heightM, boxes) {
  const [width, height] = [widthM * 10, heightM * 10];
  const cells = new Int8Array(width * height).fill(-1);
  for (const box of boxes) {
    const [col, row, across, up] = box.map((metres) => Math.round(metres * 10));
    for (let at = row; at < row + up; at++) cells.fill(box[4], at * width + col, at * width + col + across);
  }
  return { width, height, resolutionM: 0.1, origin: { x: 0, y: 0, yaw: 0 }, cells };
}

export function requestAt([x, y, yaw = 0], keys = {}, rest = {}) {
  const settings = plannerSettings(settingsSchema.parse(keys));
  return {
    settings,
    pose: { x, y, yaw },
    home: null,
    zones: [],
    avoided: [],
    current: null,
    rangeLeftM: null,
    ...rest,
  };
}

/** A corridor along y = 5, walled on both sides from x = 4 to 26 and open at both ends. */
export const corridor = paintedGrid(30, 10, [
  [4, 3.9, 22, 2.2, 100],
  [4, 4, 22, 2, 0],
]);

export const winner = ({ candidates, chosen }) => candidates[chosen];

export const box = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

export const HUSKY = box(-0.5, -0.33, 1, 0.66);
