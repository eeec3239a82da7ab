import { useRef, useState } from 'preact/hooks';
import type { Point } from '../../../grid/geometry.ts';
import type { Send } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';
import type { Size } from '../use-size.ts';
import { type Camera, fitted, zoomed } from './camera.ts';
import { useTools } from './use-tools.ts';

const ZOOM_STEP = 1.5;

interface Setup {
  size: Size;
  /** Until the user takes the camera, it frames `points`. */
  taken: Camera | null;
  setTaken(camera: Camera | null): void;
  points: Point[];
  followed: Point | null;
  send: Send | null;
}

/** The map's camera with its keys, and the tools that hold it still. */
export function useViewpoint({ size, taken, setTaken, points, followed, send }: Setup) {
  const [following, setFollowing] = useState(false);
  const framed = taken ?? fitted(points, size);
  const moving = following && followed ? { ...framed, x: followed.x, y: followed.y } : framed;

  // While a tool is in hand the view moves for the user alone, so that a click lands where it was aimed.
  const held = useRef(moving);
  const tools = useTools(send, held.current.pxPerM);
  if (tools.tool === null || (taken && !following)) held.current = moving;
  const camera = held.current;

  function take(next: Camera) {
    const onlyZoomed = next.pxPerM !== camera.pxPerM && tools.tool === null;
    setFollowing(following && onlyZoomed);
    setTaken(next);
  }
  const zoomIn = () => take(zoomed(camera, ZOOM_STEP, camera));
  const zoomOut = () => take(zoomed(camera, 1 / ZOOM_STEP, camera));
  function fit() {
    setFollowing(false);
    setTaken(null);
  }
  function toggleFollowing() {
    setTaken(camera);
    setFollowing(!following);
  }
  useKeys({ '+': zoomIn, '=': zoomIn, '-': zoomOut, 0: fit, f: toggleFollowing });

  return { tools, camera, take, zoomIn, zoomOut, fit, fits: !taken, following, toggleFollowing };
}

export function CameraButtons({ viewpoint }: { viewpoint: Omit<ReturnType<typeof useViewpoint>, 'tools' | 'camera'> }) {
  const { following, toggleFollowing, fits, fit, zoomIn, zoomOut } = viewpoint;
  return (
    <div class="button-group camera">
      <button type="button" aria-pressed={following} title="Key: F" onClick={toggleFollowing}>
        Follow
      </button>
      <button type="button" aria-pressed={fits} title="Key: 0" onClick={fit}>
        Fit
      </button>
      <button type="button" aria-label="Zoom out" onClick={zoomOut}>
        −
      </button>
      <button type="button" aria-label="Zoom in" onClick={zoomIn}>
        +
      </button>
    </div>
  );
}
