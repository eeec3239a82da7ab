import { useRef } from 'preact/hooks';
import { distanceM, type Point } from '../../../grid/geometry.ts';
import type { Size } from '../use-size.ts';
import { type Camera, fromScreen, panned, zoomed } from './camera.ts';

/** A press that moves less than this is a click, not a drag. */
const CLICK_SLOP_PX = { mouse: 4, finger: 10 };
const ZOOM_PER_WHEEL_PX = 0.002;
const PX_PER_WHEEL_LINE = 30;

export interface GestureTargets {
  onCamera(camera: Camera): void;
  onHover(point: Point | null): void;
  onPick(point: Point): void;
}

/** Where the pointers that are down stand together: their middle, and how far apart the first two are. */
function gripOf(pointers: Map<number, Point>): Point & { apartPx: number } {
  const [a, b = a] = pointers.values();
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, apartPx: distanceM(a, b) };
}

const pixelOf = (event: MouseEvent) => ({ x: event.offsetX, y: event.offsetY });

/** Turns a mouse or fingers into pan, zoom and picks. */
export function useGestures(camera: Camera, size: Size, { onCamera, onHover, onPick }: GestureTargets) {
  const pointers = useRef(new Map<number, Point>()).current;
  const press = useRef<{ grip: ReturnType<typeof gripOf>; camera: Camera; dragging: boolean } | null>(null);
  const pointOf = (event: MouseEvent) => fromScreen(camera, size, pixelOf(event));

  /** A finger that comes or goes starts the gesture afresh, and it is then no click. */
  function regrip() {
    press.current = pointers.size > 0 ? { grip: gripOf(pointers), camera, dragging: press.current !== null } : null;
  }

  function release(event: PointerEvent) {
    if (pointers.delete(event.pointerId)) regrip();
  }

  const handlers = {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, pixelOf(event));
      regrip();
    },
    onPointerMove(event: PointerEvent) {
      const start = press.current;
      if (!start || !pointers.has(event.pointerId)) return onHover(pointOf(event));
      pointers.set(event.pointerId, pixelOf(event));
      const grip = gripOf(pointers);
      start.dragging ||=
        distanceM(grip, start.grip) > CLICK_SLOP_PX[event.pointerType === 'touch' ? 'finger' : 'mouse'];
      if (!start.dragging) return;
      const factor = start.grip.apartPx > 0 ? grip.apartPx / start.grip.apartPx : 1;
      const pinched = zoomed(start.camera, factor, fromScreen(start.camera, size, start.grip));
      onCamera(panned(pinched, grip.x - start.grip.x, grip.y - start.grip.y));
    },
    onPointerUp(event: PointerEvent) {
      if (press.current?.dragging === false) onPick(pointOf(event));
      release(event);
    },
    onPointerCancel: release,
    onPointerLeave: () => onHover(null),
    onWheel(event: WheelEvent) {
      event.preventDefault();
      const scrolledPx = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PX_PER_WHEEL_LINE);
      onCamera(zoomed(camera, Math.exp(-scrolledPx * ZOOM_PER_WHEEL_PX), pointOf(event)));
    },
  };
  return { handlers, isPressed: () => press.current !== null };
}
