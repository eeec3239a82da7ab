import { knownRect } from '../audit/known-rect.ts';
import { type OccupancyGrid, toWorld } from '../grid/grid.ts';
import type { Detail, PictureHeader } from './protocol.ts';
import { cropped, halved, packRuns } from './raster.ts';

/** Cells are merged for as long as the result is no larger than this on the screen. */
const COARSEST_PX = 1.4;
/** Browsers refuse much larger pictures. */
const LARGEST_SIDE_PX = 8192;
/** A crop starts on a multiple of this, so that merged cells stay put as the map grows. */
const CROP_STEP_CELLS = 16;
const MOST_MERGED = 1024;

/** The known part of a map, with no more cells than a page can show. */
export function pictureOf(
  grid: OccupancyGrid,
  detail: Detail,
): { header: Omit<PictureHeader, 'seq'>; runs: Uint8Array } {
  const known = knownRect(grid) ?? { col: 0, row: 0, width: 0, height: 0 };
  const [col, row] = [known.col, known.row].map((index) => index - (index % CROP_STEP_CELLS));
  const block = { col, row, width: known.col + known.width - col, height: known.row + known.height - row };

  const { pxPerM, widthPx = Infinity, heightPx = Infinity } = detail;
  const pxPerCell = pxPerM ? pxPerM * grid.resolutionM : Math.min(widthPx / known.width, heightPx / known.height);
  const wanted = Math.min(MOST_MERGED, 2 ** Math.floor(Math.log2(COARSEST_PX / pxPerCell)));
  let merged = wanted > 1 ? 2 : 1;
  let raster = wanted > 1 ? halved(grid, block) : cropped(grid, block);
  for (; merged < wanted || Math.max(raster.width, raster.height) > LARGEST_SIDE_PX; merged *= 2)
    raster = halved(raster);

  const corners = [known.col, known.col + known.width].flatMap((x) =>
    [known.row, known.row + known.height].map((y) => toWorld(grid, x, y)),
  );
  const header = {
    width: raster.width,
    height: raster.height,
    resolutionM: grid.resolutionM * merged,
    origin: { ...toWorld(grid, col, row), yaw: grid.origin.yaw },
    corners: known.width > 0 ? corners : [],
  };
  return { header, runs: packRuns(raster.cells) };
}
