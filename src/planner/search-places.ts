import { latticeOffset } from './canvas.ts';
import { costToMetres } from './paths.ts';
import { avoidance, goalPoint, type Scene } from './scene.ts';
import { inZone, isReached } from './terrain.ts';
import { type Blocks, WALL } from './views/blocks.ts';
import type { SearchSight } from './views/camera-view.ts';

/** More would rarely change the winner, and each costs the lidar's view and a row in the journal. */
const MAX_PLACES = 20;
/** A bucket's side, as a share of the camera's range. */
const BUCKET_SHARE = 0.6;
const MIN_BUCKET_M = 1;

/** The search layer's entropy in square buckets of `side` cells, fixed to the world, and its centre in each. */
function bucketsOf({ terrain: { canvas } }: Scene, blocks: Blocks, { nats }: SearchSight, side: number) {
  const { spans, width } = canvas;
  const offset = latticeOffset(canvas);
  const [colShift, rowShift] = [offset.cols, offset.rows].map((cells) => ((cells % side) + side) % side);
  const across = Math.ceil(width / side) + 1;
  const buckets = new Map<number, { nats: number; cols: number; rows: number; col: number; row: number }>();
  // One cell stands for each block.
  const stride = Math.round(blocks.sideM / canvas.resolutionM);
  for (let i = 0; i < spans.length; i += 2) {
    const row = Math.floor(spans[i] / width);
    if ((row + rowShift) % stride !== 0) continue;
    const firstBlock = blocks.spans[i] - blocks.blockCols[spans[i] - row * width];
    const bucketRow = Math.floor((row + rowShift) / side);
    let [lastKey, bucket] = [-1, { nats: 0, cols: 0, rows: 0, col: 0, row: 0 }];
    for (let col = spans[i] - row * width, end = spans[i + 1] - row * width; col < end; col += stride) {
      const block = firstBlock + blocks.blockCols[col];
      if (nats[block] === 0 || blocks.known[block] >= WALL) continue;
      const bucketCol = Math.floor((col + colShift) / side);
      const key = bucketRow * across + bucketCol;
      if (key !== lastKey) {
        const corner = { col: bucketCol * side - colShift, row: bucketRow * side - rowShift };
        bucket = buckets.get(key) ?? { nats: 0, cols: 0, rows: 0, col: corner.col, row: corner.row };
        buckets.set(key, bucket);
        lastKey = key;
      }
      bucket.nats += nats[block];
      bucket.cols += nats[block] * col;
      bucket.rows += nats[block] * row;
    }
  }
  return buckets.values();
}

/**
 * Places on unsearched floor, as frontiers are places beside unmapped ground: in each bucket, the reachable cell
 * nearest the middle of its entropy. Those with the most gain for their path are returned.
 */
export function searchPlaces(
  scene: Scene,
  blocks: Blocks,
  search: SearchSight,
  rule: { leastNats: number; overheadM: number },
): number[] {
  const { terrain, request } = scene;
  const { canvas, costs } = terrain;
  const { width, height } = canvas;
  const bucketM = Math.max(MIN_BUCKET_M, (request.settings.search?.rangeM ?? 0) * BUCKET_SHARE);
  const side = Math.max(1, Math.round(bucketM / canvas.resolutionM));
  const stride = Math.round(blocks.sideM / canvas.resolutionM);
  const places: { cell: number; worth: number }[] = [];
  for (const bucket of bucketsOf(scene, blocks, search, side)) {
    // A view takes in several buckets.
    if (bucket.nats < rule.leastNats / 4) continue;
    const [midCol, midRow] = [bucket.cols / bucket.nats, bucket.rows / bucket.nats];
    let [best, least] = [-1, Number.POSITIVE_INFINITY];
    for (let row = Math.max(0, bucket.row); row < Math.min(height, bucket.row + side); row += stride) {
      const firstBlock = blocks.blockOf(row * width) - blocks.blockCols[0];
      for (let col = Math.max(0, bucket.col); col < Math.min(width, bucket.col + side); col += stride) {
        const cell = row * width + col;
        if (!isReached(costs[cell]) || inZone(terrain, cell)) continue;
        // Searched floor near the middle may be on the other side of a wall.
        const penalty = search.nats[firstBlock + blocks.blockCols[col]] > 0 ? 0 : 2 * side * side;
        const gap = (col - midCol) * (col - midCol) + (row - midRow) * (row - midRow) + penalty;
        if (gap >= least) continue;
        best = cell;
        least = gap;
      }
    }
    if (best < 0) continue;
    const { gainNats } = search.viewFrom(best);
    const costM = (costToMetres(costs[best], canvas) ?? 0) + rule.overheadM;
    if (gainNats > rule.leastNats) places.push({ cell: best, worth: gainNats / costM });
  }
  const chosen: number[] = [];
  for (const place of places.sort((a, b) => b.worth - a.worth)) {
    const [cell] = scene.room?.placesFor(place.cell) ?? [place.cell];
    const why = avoidance(request.avoided, goalPoint(canvas, cell));
    if ((why && why !== 'failed') || scene.room?.canTurn(cell) === false) continue;
    if (chosen.push(cell) === MAX_PLACES) break;
  }
  return chosen;
}
