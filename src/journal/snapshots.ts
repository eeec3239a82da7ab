import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Snapshot } from '../mission/event-log.ts';
import { sha256 } from './chain.ts';
import type { Database } from './sqlite.ts';

/** A row of the `snapshots` table. Both blobs are raw deflate streams. */
export interface SnapshotRow {
  seq: number;
  version: number;
  digest: string;
  state: Buffer;
  layers: Buffer | null;
}

/** Ties the bytes to their event, so that a damaged or misplaced snapshot is passed over and never steers a robot. */
function digestOf(eventHash: string, { state, layers }: Pick<SnapshotRow, 'state' | 'layers'>): string {
  return sha256(`${eventHash}\n${sha256(state)}\n${sha256(layers ?? '')}`);
}

export function snapshotRow({ seq, version, json, layers }: Snapshot, eventHash: string): SnapshotRow {
  const blobs = {
    state: deflateRawSync(json),
    layers: layers && deflateRawSync(layers, { strategy: constants.Z_RLE }),
  };
  return { seq, version, digest: digestOf(eventHash, blobs), ...blobs };
}

/** The events that have a snapshot of this version, in order. A journal of format 1 has none. */
export function snapshotSeqs(db: Database, version: number, withLayers = false): number[] {
  if (!db.prepare("SELECT 1 FROM sqlite_master WHERE name = 'snapshots'").get()) return [];
  const sql = `SELECT seq FROM snapshots WHERE version = ? ${withLayers ? 'AND layers IS NOT NULL' : ''} ORDER BY seq`;
  return db.prepare<[number], number>(sql).pluck().all(version);
}

/** Null if it is not as it was written. */
export function readSnapshot(db: Database, seq: number): Snapshot | null {
  const sql = 'SELECT snapshots.*, hash FROM snapshots JOIN events USING (seq) WHERE seq = ?';
  const row = db.prepare<[number], SnapshotRow & { hash: string }>(sql).get(seq);
  if (!row || !Buffer.isBuffer(row.state) || !(row.layers === null || Buffer.isBuffer(row.layers))) return null;
  if (row.digest !== digestOf(row.hash, row)) return null;
  try {
    return {
      seq,
      version: row.version,
      json: inflateRawSync(row.state).toString(),
      layers: row.layers && inflateRawSync(row.layers),
    };
  } catch {
    return null;
  }
}
