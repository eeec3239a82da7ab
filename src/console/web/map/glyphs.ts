// Closed shapes, as pixels ahead of and to the left of a pose.

export const ROBOT = [
  [12, 0],
  [-8, 8],
  [-4, 0],
  [-8, -8],
];
export const HOUSE = [
  [-6, -6],
  [6, -6],
  [6, 2],
  [0, 8],
  [-6, 2],
];
export const DIAMOND = [
  [13, 0],
  [0, 13],
  [-13, 0],
  [0, -13],
];
export const STAR = Array.from({ length: 10 }, (_, corner) => {
  const [radiusPx, angle] = [corner % 2 === 0 ? 9 : 4, (corner * Math.PI) / 5];
  return [radiusPx * Math.sin(angle), radiusPx * Math.cos(angle)];
});
