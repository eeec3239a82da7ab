import type { Point } from '../../../grid/geometry.ts';
import type { Detail } from '../../protocol.ts';
import type { Size } from '../use-size.ts';

const MIN_PX_PER_M = 0.02;
const MAX_PX_PER_M = 400;
/** Fitting never zooms in further than this, so that a first, tiny map does not fill the screen. */
const MIN_FITTED_M = 16;
const FIT_MARGIN_PX = 56;

/** The world point at the middle of the view, and the zoom. World y points up the screen. */
export interface Camera extends Point {
  pxPerM: number;
}

export function toScreen(camera: Camera, size: Size, point: Point): Point {
  return {
    x: size.width / 2 + (point.x - camera.x) * camera.pxPerM,
    y: size.height / 2 - (point.y - camera.y) * camera.pxPerM,
  };
}

export function fromScreen(camera: Camera, size: Size, pixel: Point): Point {
  return {
    x: camera.x + (pixel.x - size.width / 2) / camera.pxPerM,
    y: camera.y - (pixel.y - size.height / 2) / camera.pxPerM,
  };
}

/** What to ask of a picture. It goes in steps, so that few changes of zoom or size call for another. */
export function detailFor(taken: Camera | null, { width, height }: Size): Detail {
  if (taken) return { pxPerM: 2 ** (Math.ceil(2 * Math.log2(taken.pxPerM * devicePixelRatio)) / 2) };
  const stepped = (px: number) => 32 * Math.ceil((Math.max(1, px - FIT_MARGIN_PX) * devicePixelRatio) / 32);
  return { widthPx: stepped(width), heightPx: stepped(height) };
}

export function panned(camera: Camera, rightPx: number, downPx: number): Camera {
  return { ...camera, x: camera.x - rightPx / camera.pxPerM, y: camera.y + downPx / camera.pxPerM };
}

/** Zooms so that the world point `anchor` stays where it is on the screen. */
export function zoomed(camera: Camera, factor: number, anchor: Point): Camera {
  const pxPerM = Math.min(MAX_PX_PER_M, Math.max(MIN_PX_PER_M, camera.pxPerM * factor));
  const kept = camera.pxPerM / pxPerM;
  return { x: anchor.x + (camera.x - anchor.x) * kept, y: anchor.y + (camera.y - anchor.y) * kept, pxPerM };
}

export function fitted(points: Point[], size: Size): Camera {
  const span = (values: number[]) => {
    const [min, max] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
    return { middle: (min + max) / 2, lengthM: Math.max(MIN_FITTED_M, max - min) };
  };
  const across = span(points.map((point) => point.x));
  const up = span(points.map((point) => point.y));
  const pxPerM = Math.min((size.width - FIT_MARGIN_PX) / across.lengthM, (size.height - FIT_MARGIN_PX) / up.lengthM);
  return { x: across.middle, y: up.middle, pxPerM: Math.max(MIN_PX_PER_M, pxPerM) };
}
