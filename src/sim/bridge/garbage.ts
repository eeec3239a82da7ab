import type { Frame } from './frames.ts';
import type { Stack } from './stack.ts';

export const BROKEN_FRAMES: Frame[] = [
  '{"op":"publish","topic":',
  'null',
  '{"op":"publish"}',
  '{"op":"png","data":"not a picture, though long enough to be one"}',
  '{"op":"fragment","id":0,"data":"{","num":7,"total":1e9}',
  Uint8Array.of(0x5b, 0xff, 0xff, 0xff, 0xff),
];

/** Messages that nearly pass for a map, a transform, a clock or a status. The bridge writes NaN as null. */
export function brokenMessages(stack: Stack): object[] {
  const header = stack.header('odom');
  const origin = { position: { x: 0, y: 0, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 1 } };
  const transform = { translation: { x: null, y: 0, z: 0 }, rotation: { x: 0, y: 0, z: 0, w: 0 } };
  return [
    {},
    { header, info: { resolution: 0.05, width: 1e9, height: 1e9, origin }, data: [0, 0] },
    { transforms: [{ header, child_frame_id: stack.frame('base_footprint'), transform }] },
    { clock: { secs: 'soon' }, status_list: [{ status: 3 }], status: null, pose: { position: null } },
  ];
}
