import { deflateSync } from 'node:zlib';
import { type ChainEnd, type EventRow, linkHash, sha256 } from '../journal/chain.ts';
import type { CopiedRow } from '../journal/copy.ts';
import { eventOf } from '../journal/payload.ts';
import type { Database } from '../journal/sqlite.ts';
import { isInput } from '../mission/events.ts';
import { Garbled, inflated, joinParts, splitParts } from './frames.ts';
import type { ParcelLabel } from './messages.ts';

// A parcel has two parts: a line of text for each event, deflated, and the maps' tiles, which are packed already. Only
// the last hash travels, in the label. The base computes the rest, and must arrive at that one.

/** Enough to compress well, and to pack in a few milliseconds of the mission's thread. */
const USUAL_BYTES = 64 * 1024;
const MOST_TEXT_BYTES = 32 * 1024 * 1024;
const MOST_EVENTS = 20_000;
const LINE = /^([^\t]+)\t([^\t]+)\t(\d+)\t(.*)$/s;

export interface Parcel {
  label: ParcelLabel;
  bytes: Buffer;
}

type Row = EventRow & { tiles: Buffer | null };

/** A copy that ended between an input and what the rules concluded from it would not verify. */
function beginsStep(row: Row): boolean {
  const event = eventOf(row, true);
  return isInput(event) && !(event.type === 'command' && event.source === 'schedule');
}

/** The next events after `afterSeq`, which must exist. With `untilSeq`, the parcel that once ended there. */
export function packParcel(db: Database, afterSeq: number, untilSeq = Number.MAX_SAFE_INTEGER): Parcel {
  const sql = 'SELECT * FROM events LEFT JOIN map_tiles USING (seq) WHERE seq > ? ORDER BY seq';
  const rows: Row[] = [];
  let size = 0;
  for (const row of db.prepare<[number], Row>(sql).iterate(afterSeq)) {
    if (rows.length > 0 && (size >= USUAL_BYTES || row.seq > untilSeq) && beginsStep(row)) break;
    rows.push(row);
    size += row.type.length + row.payload.length + (row.tiles?.length ?? 0);
  }
  const lines = rows.map(({ type, time_s, tiles, payload }) => [type, time_s, tiles?.length ?? 0, payload].join('\t'));
  const bytes = joinParts([deflateSync(lines.join('\n')), Buffer.concat(rows.flatMap(({ tiles }) => tiles ?? []))]);
  const { seq, hash } = rows[rows.length - 1];
  return { label: { end: { seq, hash }, bytes: bytes.length, digest: digestOf(bytes) }, bytes };
}

function digestOf(bytes: Buffer): string {
  return sha256(bytes).slice(0, 16);
}

/** The rows, hashed on from `from`. */
export function unpackParcel({ label, bytes }: Parcel, from: ChainEnd): CopiedRow[] {
  if (digestOf(bytes) !== label.digest) throw new Garbled('a part of the journal was damaged on its way');
  const [text, allTiles] = splitParts(bytes, 2);
  let [end, at] = [from, 0];
  return inflated(text, MOST_TEXT_BYTES)
    .toString()
    .split('\n', MOST_EVENTS)
    .map((line) => {
      const [, type, timeS, tileBytes, payload] = LINE.exec(line) ?? [];
      if (type === undefined) throw new Garbled(`event ${end.seq + 1} cannot be read`);
      const row = { seq: end.seq + 1, type, time_s: Number(timeS), payload };
      const tiles = allTiles.subarray(at, at + Number(tileBytes));
      at += tiles.length;
      end = { seq: row.seq, hash: linkHash(end.hash, row) };
      return { ...row, hash: end.hash, tiles };
    });
}

/** Gathers a parcel's slices, over as many contacts as it takes. */
export class ParcelInbox {
  private held: (Parcel & { offset: number }) | null = null;

  get partial(): { untilSeq: number; digest: string; offset: number } | undefined {
    const { held } = this;
    return held ? { untilSeq: held.label.end.seq, digest: held.label.digest, offset: held.offset } : undefined;
  }

  /** Returns the parcel once it is whole. */
  add({ offset, ...label }: ParcelLabel & { offset: number }, slice: Buffer): Parcel | null {
    // The system gives memory only as it is written to, so a label that lies about the size costs nothing.
    const held = offset === 0 ? { label, bytes: Buffer.allocUnsafeSlow(label.bytes), offset } : this.held;
    this.held = null;
    if (held?.label.digest !== label.digest || held.offset !== offset || offset + slice.length > held.bytes.length) {
      throw new Garbled('a part of the journal came that was not asked for');
    }
    held.offset += slice.copy(held.bytes, offset);
    if (held.offset === held.bytes.length) return held;
    this.held = held;
    return null;
  }
}
