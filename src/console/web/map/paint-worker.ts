// Turns cells into pictures away from the page's thread, which then only has to place them.
import type { Point } from '../../../grid/geometry.ts';
import { type GridGeometry, toWorld } from '../../../grid/grid.ts';
import { cropped, halved, knownRect, type Raster } from './pyramid.ts';

const SMALLEST_SIDE_PX = 256;
/** Browsers refuse much larger pictures. A map beyond this is shown at half its detail. */
const LARGEST_SIDE_PX = 8192;
/** A crop starts on a multiple of this, so that merged cells stay put as the map grows. */
const CROP_STEP_CELLS = 16;

export interface PaintJob {
  geometry: GridGeometry;
  /** As the server packs them, or as a mask's run lengths. */
  cells: { gzipped: ArrayBuffer } | { runs: number[] };
  colours: Uint32Array;
  /** Finer levels cost the most, and are left out until the zoom needs them. */
  finestCellsPerPx: number;
}

export interface Picture {
  /** Of the part that was painted: unknown margins are left out. */
  geometry: GridGeometry;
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

async function paint(job: PaintJob): Promise<Picture> {
  const { geometry, colours, finestCellsPerPx } = job;
  const levels: Picture['levels'] = [];
  const whole = { ...geometry, cells: await unpacked(job) };
  const known = knownRect(whole) ?? { col: 0, row: 0, width: 0, height: 0 };
  const [left, bottom] = [known.col, known.row].map((index) => index - (index % CROP_STEP_CELLS));
  const size = { width: known.col + known.width - left, height: known.row + known.height - bottom };
  let raster = cropped(whole, { col: left, row: bottom, ...size });
  let cellsPerPx = 1;
  for (; ; raster = halved(raster), cellsPerPx *= 2) {
    const side = Math.max(raster.width, raster.height);
    const isLast = side <= SMALLEST_SIDE_PX;
    if (isLast || (side <= LARGEST_SIDE_PX && cellsPerPx >= finestCellsPerPx)) {
      levels.push({ bitmap: await painted(raster, colours), cellsPerPx });
    }
    if (isLast) break;
  }
  const { col, row, width, height } = known;
  const corners = [col, col + width].flatMap((x) => [row, row + height].map((y) => toWorld(geometry, x, y)));
  const origin = { ...toWorld(geometry, left, bottom), yaw: geometry.origin.yaw };
  return {
    levels,
    corners: width > 0 ? corners : [],
    geometry: { ...size, resolutionM: geometry.resolutionM, origin },
  };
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
