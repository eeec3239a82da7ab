import { useLayoutEffect, useRef } from 'preact/hooks';
import { COLOURS } from '../palette.ts';
import type { Size } from '../use-size.ts';
import type { Camera } from './camera.ts';
import { Pen } from './pen.ts';
import { type GestureTargets, useGestures } from './use-gestures.ts';

const LONGEST_AWAIT_MS = 100;

interface Frame {
  scene(pen: Pen): void;
  camera: Camera;
  size: Size;
}

function draw(canvas: HTMLCanvasElement, { scene, camera, size }: Frame): void {
  const context = canvas.getContext('2d', { alpha: false });
  if (!context) return;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.fillStyle = COLOURS.ground;
  context.fillRect(0, 0, size.width, size.height);
  scene(new Pen(context, camera, size));
}

interface Props extends Frame, GestureTargets {
  /** A newer scene is about to come, so this one is drawn only if that takes long. */
  awaitsMore: boolean;
  picking: boolean;
}

/** Draws the scene, at most once a frame, and turns the pointer into pan, zoom and picks. */
export function MapCanvas({ scene, camera, size, awaitsMore, picking, ...targets }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const gestures = useGestures(camera, size, targets);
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
    if (awaitsMore && !resized && !gestures.isPressed())
      asked.current.timer ||= window.setTimeout(askForFrame, LONGEST_AWAIT_MS);
    else askForFrame();
  });

  return (
    <canvas
      ref={canvas}
      aria-label="Map"
      class={picking ? 'picking' : ''}
      width={Math.round(size.width * devicePixelRatio)}
      height={Math.round(size.height * devicePixelRatio)}
      {...gestures.handlers}
    />
  );
}
