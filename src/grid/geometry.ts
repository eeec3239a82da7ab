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
