/** Metres in the map's world frame. */
export interface Point {
  x: number;
  y: number;
}

export interface Pose extends Point {
  /** Radians, counter-clockwise from the x axis. */
  yaw: number;
}

export function distanceM(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

export function bearingRad(from: Point, to: Point): number {
  return Math.atan2(to.y - from.y, to.x - from.x);
}

/** How far a point is from the nearest edge of a polygon, inside it or out. */
export function edgeDistanceM(polygon: readonly (readonly [number, number])[], point: Point): number {
  return polygon.reduce((least, [x1, y1], i) => {
    const [x2, y2] = polygon[(i + 1) % polygon.length];
    const [dx, dy] = [x2 - x1, y2 - y1];
    const along = Math.min(1, Math.max(0, ((point.x - x1) * dx + (point.y - y1) * dy) / (dx * dx + dy * dy || 1)));
    return Math.min(least, distanceM(point, { x: x1 + along * dx, y: y1 + along * dy }));
  }, Number.POSITIVE_INFINITY);
}

/** The same angle, between -π and π. */
export function wrapRad(angleRad: number): number {
  return angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));
}

/** Rounds to a fixed number of decimals, so that records stay short and survive JSON unchanged. */
export function rounded(value: number, decimals: number): number {
  let scale = 1;
  for (let i = 0; i < decimals; i++) scale *= 10;
  return Math.round(value * scale) / scale + 0;
}

/** Rounds to a number of significant digits, for values of any size. */
export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}
