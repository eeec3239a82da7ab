import { type Point, type Pose, wrapRad } from './geometry.ts';

// A frame is the pose of one set of axes in another, as of a robot's map in its team's frame.

export const SAME_FRAME: Pose = { x: 0, y: 0, yaw: 0 };

function turned<Place extends Point>(place: Place, byRad: number): Place {
  return 'yaw' in place && typeof place.yaw === 'number' ? { ...place, yaw: wrapRad(place.yaw + byRad) } : place;
}

/** From the frame's own axes to those that it is given in. Other fields are kept, and a `yaw` is turned. */
export function outOfFrame<Place extends Point>(frame: Pose, place: Place): Place {
  const [cos, sin] = [Math.cos(frame.yaw), Math.sin(frame.yaw)];
  const { x, y } = place;
  return { ...turned(place, frame.yaw), x: frame.x + x * cos - y * sin, y: frame.y + x * sin + y * cos };
}

/** The inverse of `outOfFrame`. */
export function intoFrame<Place extends Point>(frame: Pose, place: Place): Place {
  const [cos, sin] = [Math.cos(frame.yaw), Math.sin(frame.yaw)];
  const [dx, dy] = [place.x - frame.x, place.y - frame.y];
  return { ...turned(place, -frame.yaw), x: dx * cos + dy * sin, y: dy * cos - dx * sin };
}
