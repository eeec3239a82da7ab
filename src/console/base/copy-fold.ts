import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { MapDecoder } from '../../journal/map-codec.ts';
import { eventOf } from '../../journal/payload.ts';
import type { JournalReader } from '../../journal/reader.ts';
import { MissionFold } from '../../mission/fold.ts';
import { History } from '../history.ts';

/** The radio and the pages get a turn this often. */
const SLICE_MS = 15;

/** Folds a copy as it grows. A long backlog is folded in slices, so that a stop never waits for it. */
export class CopyFold {
  readonly fold = new MissionFold();
  readonly history = new History();
  /** Why the fold has stopped for good. */
  failure: unknown = null;
  private readonly decoder = new MapDecoder();
  private wantedSeq = 0;
  private busy = false;

  constructor(private readonly journal: JournalReader) {}

  /** The first slice is done before this returns. */
  async catchUp(untilSeq: number): Promise<void> {
    this.wantedSeq = untilSeq;
    if (this.busy || this.failure) return;
    this.busy = true;
    try {
      while (this.history.lastSeq < this.wantedSeq) await this.foldUpTo(this.wantedSeq);
    } catch (error) {
      this.failure = error;
    }
    this.busy = false;
  }

  stop(): void {
    this.wantedSeq = 0;
  }

  private async foldUpTo(untilSeq: number): Promise<void> {
    let turnAtMs = performance.now() + SLICE_MS;
    for (const row of this.journal.rows({ afterSeq: this.history.lastSeq, untilSeq }, true)) {
      const event = eventOf(row);
      const isMap = event.type === 'map' && row.tiles instanceof Uint8Array;
      this.fold.apply(event, isMap ? this.decoder.decode(event, row.tiles as Uint8Array) : undefined);
      this.history.add(event);
      if (performance.now() < turnAtMs) continue;
      await yieldToEventLoop();
      if (this.wantedSeq === 0) return;
      turnAtMs = performance.now() + SLICE_MS;
    }
    if (this.history.lastSeq < untilSeq) throw new Error(`${this.journal.path} has lost events`);
  }
}
