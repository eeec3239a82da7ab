import type { Pose } from '../../grid/geometry.ts';

export interface Vector {
  x: number;
  y: number;
  z: number;
}

export interface Quaternion extends Vector {
  w: number;
}

/** Takes points from a child frame to its parent. The rotation has length 1. */
export interface Transform {
  translation: Vector;
  rotation: Quaternion;
}

export const IDENTITY: Transform = { translation: { x: 0, y: 0, z: 0 }, rotation: { x: 0, y: 0, z: 0, w: 1 } };

export function normalised({ x, y, z, w }: Quaternion): Quaternion {
  const length = Math.hypot(x, y, z, w);
  return { x: x / length, y: y / length, z: z / length, w: w / length };
}

function product(a: Quaternion, b: Quaternion): Quaternion {
  return {
    x: a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
    y: a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
    z: a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
    w: a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
  };
}

const conjugate = ({ x, y, z, w }: Quaternion): Quaternion => ({ x: -x, y: -y, z: -z, w });

function rotated(rotation: Quaternion, { x, y, z }: Vector): Vector {
  return product(product(rotation, { x, y, z, w: 0 }), conjugate(rotation));
}

/** `inner` first, then `outer`. */
export function compose(outer: Transform, inner: Transform): Transform {
  const { x, y, z } = rotated(outer.rotation, inner.translation);
  return {
    translation: { x: outer.translation.x + x, y: outer.translation.y + y, z: outer.translation.z + z },
    rotation: product(outer.rotation, inner.rotation),
  };
}

export function inverse(transform: Transform): Transform {
  const rotation = conjugate(transform.rotation);
  const { x, y, z } = rotated(rotation, transform.translation);
  return { translation: { x: -x, y: -y, z: -z }, rotation };
}

/** The heading of the rotated x axis, seen from above. A zero quaternion gives 0. */
export function yawRad({ x, y, z, w }: Quaternion): number {
  return Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
}

export function planarPose({ translation, rotation }: Transform): Pose {
  return { x: translation.x, y: translation.y, yaw: yawRad(rotation) };
}
