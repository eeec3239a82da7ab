import { promisify } from 'node:util';
import { constants, gzip } from 'node:zlib';
import type { Handler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { geometryOf } from '../grid/grid.ts';
import { numeric } from '../input/fields.ts';
import { validated } from '../input/problems.ts';
import { Turnstile } from './limits.ts';
import { MAP_HEADER, MAP_LAYERS, type MapHeader, type MapLayer } from './protocol.ts';
import type { Subject } from './subject.ts';

const MOST_WAITING = 32;

const querySchema = z.strictObject({
  layer: z.enum(MAP_LAYERS).default('occupancy'),
  seq: numeric(z.int().min(1)).optional(),
});

interface Packed {
  header: MapHeader;
  gzipped: Uint8Array<ArrayBuffer>;
}

/** Serves a layer's cells. Each map is packed once, off the event loop, however many pages ask for it. */
export function mapRoute(subject: Subject): Handler {
  const newest = new Map<MapLayer, Packed>();
  // A slow perceived layer must not hold up the plain map.
  const turnstiles = { occupancy: new Turnstile('maps', MOST_WAITING), perceived: new Turnstile('maps', MOST_WAITING) };

  async function pack(layer: MapLayer, seq: number | undefined): Promise<Packed> {
    const mapSeq = subject.mode === 'replay' && seq !== undefined ? subject.mapSeqAt(seq) : subject.latest().mapSeq;
    const cached = newest.get(layer);
    if (cached?.header.seq === mapSeq) return cached;
    const grid = mapSeq === null ? null : await subject.map(layer, mapSeq);
    if (!grid || mapSeq === null) throw new HTTPException(404, { message: 'there is no map yet' });
    const gzipped = await promisify(gzip)(grid.cells, { level: 1, strategy: constants.Z_RLE, chunkSize: 256 * 1024 });
    const packed = { header: { ...geometryOf(grid), seq: mapSeq }, gzipped };
    newest.set(layer, packed);
    return packed;
  }

  return async (c) => {
    const { layer, seq } = validated(querySchema, c.req.query());
    if (seq !== undefined && subject.mode === 'live') {
      throw new HTTPException(400, { message: 'a live console has only the newest map; sortie replay has them all' });
    }
    const { header, gzipped } = await turnstiles[layer].pass(() => pack(layer, seq));
    return c.body(gzipped, 200, {
      // Not a content encoding: the page unpacks it in a worker, and megabytes never cross the browser's processes.
      'content-type': 'application/gzip',
      [MAP_HEADER]: JSON.stringify(header),
    });
  };
}
