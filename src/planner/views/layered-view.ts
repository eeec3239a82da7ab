import type { CameraView, SearchSight } from './camera-view.ts';
import type { Sight, View, Viewer } from './view.ts';

/** The view of each layer from one place, facing one way. */
export interface LayeredView {
  map: View;
  search: CameraView | null;
  headingRad: number;
}

const isNarrow = ({ fovRad }: { fovRad: number }) => fovRad < 2 * Math.PI - 1e-6;

/** The heading serves the sensor that needs one; if both do, or neither, the one with more to see. */
export function layeredViewer({ settings }: Sight, mapView: Viewer, search: SearchSight | null) {
  const [narrowLidar, narrowCamera] = [isNarrow(settings.sensor), settings.search ? isNarrow(settings.search) : false];
  return (cell: number): LayeredView => {
    const map = mapView(cell);
    const camera = search?.viewFrom(cell);
    if (!search || !camera) return { map, search: null, headingRad: map.headingRad };
    const cameraLeads =
      narrowCamera === narrowLidar ? camera.gainNats > map.likelyNats : narrowCamera && camera.gainNats > 0;
    if (cameraLeads) {
      const { headingRad } = camera;
      return { map: narrowLidar ? mapView(cell, headingRad) : map, search: camera, headingRad };
    }
    return { map, search: narrowCamera ? search.viewFrom(cell, map.headingRad) : camera, headingRad: map.headingRad };
  };
}
