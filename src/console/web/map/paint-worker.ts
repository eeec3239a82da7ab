// Turns cells into pictures away from the page's thread, which then only has to place them.
import type { Point } from '../../../grid/geometry.ts';
import { type GridGeometry, toWorld } from '../../../grid/grid.ts';
import { halved, knownRect, type Raster } from './pyramid.ts';

const SMALLEST_SIDE_PX = 256;
/** Browsers refuse much larger pictures. A map beyond this is shown at half its detail. */
const LARGEST_SIDE_PX = 8192;

export interface PaintJob {
  geometry: GridGeometry;
  /** As the server packs them, or as a mask's run lengths. */
  cells: { gzipped: ArrayBuffer } | { runs: number[] };
  colours: Uint32Array;
  /** Finer levels cost the most, and are left out until the zoom needs them. */
  finestCellsPerPx: number;
}

export interface Painting {
  /** Finest first. */
  levels: { bitmap: ImageBitmap; cellsPerPx: number }[];
  /** The corners of the known part of the map. */
  corners: Point[];
}

function painted({ cells, width, height }: Raster, colours: Uint32Array): Promise<ImageBitmap> {
  const image = new ImageData(Math.max(1, width), Math.max(1, height)); // A first map can be empty.
  const pixels = new Uint32Array(image.data.buffer);
  for (let cell = 0; cell < cells.length; cell++) pixels[cell] = colours[cells[cell] & 0xff];
  return createImageBitmap(image);
}

async function unpacked({ geometry, cells }: PaintJob): Promise<Int8Array> {
  if ('gzipped' in cells) {
    const stream = new Response(cells.gzipped).body?.pipeThrough(new DecompressionStream('gzip'));
    return new Int8Array(await new Response(stream).arrayBuffer());
  }
  const mask = new Int8Array(geometry.width * geometry.height);
  let start = 0;
  cells.runs.forEach((length, index) => {
    mask.fill(index % 2, start, start + length);
    start += length;
  });
  return mask;
}

async function paint(job: PaintJob): Promise<Painting> {
  const { geometry, colours, finestCellsPerPx } = job;
  const levels: Painting['levels'] = [];
  let raster: Raster = { ...geometry, cells: await unpacked(job) };
  let cellsPerPx = 1;
  for (; ; raster = halved(raster), cellsPerPx *= 2) {
    const side = Math.max(raster.width, raster.height);
    const isLast = side <= SMALLEST_SIDE_PX;
    if (isLast || (side <= LARGEST_SIDE_PX && cellsPerPx >= finestCellsPerPx)) {
      levels.push({ bitmap: await painted(raster, colours), cellsPerPx });
    }
    if (isLast) break;
  }
  const known = knownRect(raster);
  if (!known) return { levels, corners: [] };
  const corners = [known.col, known.col + known.width].flatMap((col) =>
    [known.row, known.row + known.height].map((row) => toWorld(geometry, col * cellsPerPx, row * cellsPerPx)),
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
