// Turns cells into pictures away from the page's thread, which then only has to place them.
import type { Point } from '../../../grid/geometry.ts';
import { type OccupancyGrid, toWorld } from '../../../grid/grid.ts';
import { halved, knownRect, type Raster } from './pyramid.ts';

const SMALLEST_SIDE_PX = 256;
/** Browsers refuse much larger pictures. A map beyond this is shown at half its detail. */
const LARGEST_SIDE_PX = 8192;

export interface PaintJob {
  grid: OccupancyGrid;
  colours: Uint32Array;
}

export interface Painting {
  /** Finest first. */
  levels: { bitmap: ImageBitmap; cellsPerPx: number }[];
  /** The corners of the known part of the map. */
  corners: Point[];
}

function painted({ cells, width, height }: Raster, colours: Uint32Array): Promise<ImageBitmap> {
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  for (let cell = 0; cell < cells.length; cell++) pixels[cell] = colours[cells[cell] & 0xff];
  return createImageBitmap(image);
}

async function paint({ grid, colours }: PaintJob): Promise<Painting> {
  const levels: Painting['levels'] = [];
  let raster: Raster = grid;
  let cellsPerPx = 1;
  for (; ; raster = halved(raster), cellsPerPx *= 2) {
    const side = Math.max(raster.width, raster.height);
    if (side <= LARGEST_SIDE_PX) levels.push({ bitmap: await painted(raster, colours), cellsPerPx });
    if (side <= SMALLEST_SIDE_PX) break;
  }
  const known = knownRect(raster);
  if (!known) return { levels, corners: [] };
  const corners = [known.col, known.col + known.width].flatMap((col) =>
    [known.row, known.row + known.height].map((row) => toWorld(grid, col * cellsPerPx, row * cellsPerPx)),
  );
  return { levels, corners };
}

addEventListener('message', ({ data, ports: [reply] }: MessageEvent<PaintJob>) => {
  paint(data).then(
    (painting) =>
      reply.postMessage(
        painting,
        painting.levels.map((level) => level.bitmap),
      ),
    (error) => reply.postMessage(String(error)),
  );
});
