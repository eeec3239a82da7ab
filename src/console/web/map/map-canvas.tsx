import { useLayoutEffect, useRef } from 'preact/hooks';
import { distanceM, type Point } from '../../../grid/geometry.ts';
import { COLOURS } from '../palette.ts';
import type { Size } from '../use-size.ts';
import { type Camera, fromScreen, panned, zoomed } from './camera.ts';
import { Pen } from './pen.ts';
import { drawScene, type Scene } from './scene.ts';

/** A press that moves less than this is a click, not a drag. */
const CLICK_SLOP_PX = 4;
const ZOOM_PER_WHEEL_PX = 0.002;
const PX_PER_WHEEL_LINE = 30;
const LONGEST_AWAIT_MS = 100;

interface Frame {
  scene: Scene;
  camera: Camera;
  size: Size;
}

function draw(canvas: HTMLCanvasElement, { scene, camera, size }: Frame): void {
  const context = canvas.getContext('2d', { alpha: false });
  if (!context) return;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.fillStyle = COLOURS.ground;
  context.fillRect(0, 0, size.width, size.height);
  drawScene(new Pen(context, camera, size), scene);
}

interface Props extends Frame {
  /** A newer scene is about to come, so this one is drawn only if that takes long. */
  awaitsMore: boolean;
  picking: boolean;
  onCamera(camera: Camera): void;
  onHover(point: Point | null): void;
  onPick(point: Point): void;
}

/** Draws the scene, at most once a frame, and turns the pointer into pan, zoom and picks. */
export function MapCanvas({ scene, camera, size, awaitsMore, picking, onCamera, onHover, onPick }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const press = useRef<{ pixel: Point; camera: Camera; dragging: boolean } | null>(null);
  const newest = useRef<Frame>({ scene, camera, size });
  const asked = useRef({ frame: false, timer: 0 });
  const resized = newest.current.size !== size;
  newest.current = { scene, camera, size };

  // A frame that is already asked for draws the newest scene. Cancelling it instead could put it off for ever.
  function askForFrame() {
    clearTimeout(asked.current.timer);
    if (!asked.current.frame) {
      requestAnimationFrame(() => {
        asked.current.frame = false;
        if (canvas.current) draw(canvas.current, newest.current);
      });
    }
    asked.current = { frame: true, timer: 0 };
  }
  useLayoutEffect(() => {
    if (awaitsMore && !resized && !press.current)
      asked.current.timer ||= window.setTimeout(askForFrame, LONGEST_AWAIT_MS);
    else askForFrame();
  });

  const pixelOf = (event: MouseEvent) => ({ x: event.offsetX, y: event.offsetY });
  const pointOf = (event: MouseEvent) => fromScreen(camera, size, pixelOf(event));

  function onPointerDown(event: PointerEvent) {
    if (event.button !== 0) return;
    canvas.current?.setPointerCapture(event.pointerId);
    press.current = { pixel: pixelOf(event), camera, dragging: false };
  }

  function onPointerMove(event: PointerEvent) {
    const start = press.current;
    if (!start) return onHover(pointOf(event));
    const pixel = pixelOf(event);
    start.dragging ||= distanceM(pixel, start.pixel) > CLICK_SLOP_PX;
    if (start.dragging) onCamera(panned(start.camera, pixel.x - start.pixel.x, pixel.y - start.pixel.y));
  }

  function onPointerUp(event: PointerEvent) {
    if (press.current?.dragging === false) onPick(pointOf(event));
    press.current = null;
  }

  function onWheel(event: WheelEvent) {
    event.preventDefault();
    const scrolledPx = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PX_PER_WHEEL_LINE);
    onCamera(zoomed(camera, Math.exp(-scrolledPx * ZOOM_PER_WHEEL_PX), pointOf(event)));
  }

  return (
    <canvas
      ref={canvas}
      aria-label="Map"
      class={picking ? 'picking' : ''}
      width={Math.round(size.width * devicePixelRatio)}
      height={Math.round(size.height * devicePixelRatio)}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onPointerUp={onPointerUp}
      onPointerCancel={() => {
        press.current = null;
      }}
      onPointerLeave={() => onHover(null)}
      onWheel={onWheel}
    />
  );
}
