import { promisify } from 'node:util';
import { constants, gzip, gzipSync } from 'node:zlib';
import { type Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { geometryOf, type OccupancyGrid } from '../grid/grid.ts';
import { numeric } from '../input/fields.ts';
import { validated } from '../input/problems.ts';
import { Turnstile } from './limits.ts';
import { pictureOf } from './picture.ts';
import { MAP_HEADER, MAP_LAYERS, type MapLayer } from './protocol.ts';
import type { Subject } from './subject.ts';

const MOST_WAITING = 32;
/** A few pages, each at a zoom of its own. */
const MOST_KEPT = 8;
/** Up to this size, handing the work to another thread takes longer than doing it. */
const QUICK_GZIP_BYTES = 256 * 1024;

const pixels = numeric(z.number().positive()).optional();
const mapQuery = z.strictObject({
  layer: z.enum(MAP_LAYERS).default('occupancy'),
  seq: numeric(z.int().min(1)).optional(),
  timeS: numeric(z.number().min(0)).optional(),
});
const pictureQuery = mapQuery.extend({
  pxPerM: pixels,
  widthPx: pixels,
  heightPx: pixels,
  /** The map that the page has already. */
  have: numeric(z.int()).optional(),
});

export interface Packed {
  header: object;
  gzipped: Uint8Array<ArrayBuffer>;
}

async function packedCells(grid: OccupancyGrid): Promise<Packed> {
  const gzipped = await promisify(gzip)(grid.cells, { level: 1, strategy: constants.Z_RLE, chunkSize: 256 * 1024 });
  return { header: geometryOf(grid), gzipped };
}

export async function packedRuns(header: object, runs: Uint8Array): Promise<Packed> {
  const compress = runs.length <= QUICK_GZIP_BYTES ? gzipSync : promisify(gzip);
  return { header, gzipped: await compress(runs, { level: 1 }) };
}

export function pictureResponse(c: Context, { header, gzipped }: Packed): Response {
  return c.body(gzipped, 200, {
    'content-type': 'application/octet-stream',
    'content-encoding': 'gzip',
    [MAP_HEADER]: JSON.stringify(header),
  });
}

/** A layer's cells for programs, and its picture for pages. Each is packed once, however many ask for it. */
export function mapRoutes(subject: Subject): Hono {
  const kept = new Map<string, Packed>();
  // In a replay the team's page holds on to the subject's cells, so these routes seek with a cursor of their own.
  const peekMap = subject.mode === 'replay' ? subject.journal.mapCursor() : subject.peekMap;
  // A slow layer must not hold up the plain map.
  const turnstiles = Object.fromEntries(MAP_LAYERS.map((layer) => [layer, new Turnstile('maps', MOST_WAITING)]));

  function mapSeqAt(until: { seq?: number; timeS?: number }): number | null {
    if (until.seq === undefined && until.timeS === undefined) return subject.latest().mapSeq;
    if (subject.mode === 'replay') return subject.mapSeqAt(until);
    throw new HTTPException(400, { message: 'a live console has only the newest map; sortie replay has them all' });
  }

  function packOnce(layer: MapLayer, wanted: number | null, form: string, pack: typeof packedCells): Promise<Packed> {
    return turnstiles[layer].pass(async () => {
      // A live map may have moved on during the wait.
      const seq = subject.mode === 'live' ? subject.latest().mapSeq : wanted;
      const key = `${layer} ${seq} ${form}`;
      const known = kept.get(key);
      if (known) return known;
      // A picture is made at once, so it needs no copy of the cells.
      const peeks = layer === 'occupancy' && form !== 'cells';
      const grid = seq !== null && (peeks ? peekMap(seq) : await subject.map(layer, seq));
      if (!grid)
        throw new HTTPException(404, {
          message: layer === 'unsearched' && seq !== null ? 'this mission has no search' : 'there is no map yet',
        });
      const { header, gzipped } = await pack(grid);
      const packed = { header: { ...header, seq }, gzipped };
      kept.set(key, packed);
      for (const old of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(old);
      return packed;
    });
  }

  return new Hono()
    .get('/map', async (c) => {
      const { layer, ...until } = validated(mapQuery, c.req.query());
      const { header, gzipped } = await packOnce(layer, mapSeqAt(until), 'cells', packedCells);
      return c.body(gzipped, 200, { 'content-type': 'application/gzip', [MAP_HEADER]: JSON.stringify(header) });
    })
    .get('/picture', async (c) => {
      const { layer, seq, timeS, have, ...detail } = validated(pictureQuery, c.req.query());
      const mapSeq = mapSeqAt({ seq, timeS });
      if (mapSeq === null) return c.body(null, 204);
      if (mapSeq === have) return c.body(null, 304);
      const packed = await packOnce(layer, mapSeq, JSON.stringify(detail), (grid) => {
        const { header, runs } = pictureOf(grid, detail);
        return packedRuns(header, runs);
      });
      return pictureResponse(c, packed);
    });
}
