import type { OccupancyGrid } from '../../grid/grid.ts';
import type { JournalReader } from '../../journal/reader.ts';

/** Further ahead than this, starting again from a keyframe is quicker than reading on. */
const MOST_EVENTS_READ_ON = 1000;

/** A journal's map at one event after another. A short step forward decodes only what changed. */
export class MapCursor {
  private seq = 0;
  private grid: OccupancyGrid | null = null;
  private ahead: ReturnType<JournalReader['replay']> | null = null;

  constructor(private readonly journal: JournalReader) {}

  /** `mapSeq` is a map event's. The cells last until the next call. */
  at(mapSeq: number): OccupancyGrid | null {
    if (mapSeq >= this.seq && mapSeq - this.seq <= MOST_EVENTS_READ_ON) this.readOn(mapSeq);
    if (this.seq !== mapSeq) {
      this.ahead = this.journal.replay({ afterSeq: mapSeq - 1, winnersOnly: true });
      this.seq = mapSeq - 1;
      this.readOn(mapSeq);
    }
    return this.grid;
  }

  private readOn(untilSeq: number): void {
    while (this.ahead && this.seq < untilSeq) {
      const { done, value } = this.ahead.next();
      if (done) return;
      this.seq = value.event.seq;
      this.grid = value.map?.grid ?? this.grid;
    }
  }
}
