import { PNG } from 'pngjs';
import type { CellRect, OccupancyGrid } from '../../grid/grid.ts';

const MAX_SIDE_PX = 1400;
const UNKNOWN_GREY = 214;

/** A block of the map as a PNG data URL, north up. A shrunken pixel shows its most occupied cell, so walls survive. */
export function mapImage(grid: OccupancyGrid, rect: CellRect): string {
  const shrink = Math.min(1, MAX_SIDE_PX / Math.max(rect.width, rect.height));
  const [width, height] = [Math.ceil(rect.width * shrink), Math.ceil(rect.height * shrink)];
  const most = new Int8Array(width * height).fill(-1);
  for (let row = 0; row < rect.height; row++) {
    const line = (height - 1 - Math.floor(row * shrink)) * width;
    for (let col = 0; col < rect.width; col++) {
      const pixel = line + Math.floor(col * shrink);
      most[pixel] = Math.max(most[pixel], grid.cells[(rect.row + row) * grid.width + rect.col + col]);
    }
  }
  const data = Buffer.from(Uint8Array.from(most, (value) => (value < 0 ? UNKNOWN_GREY : 255 - value * 2.3)));
  const png = PNG.sync.write(Object.assign(new PNG(), { width, height, data }), { colorType: 0, inputColorType: 0 });
  return `data:image/png;base64,${png.toString('base64')}`;
}
