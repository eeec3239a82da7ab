import { cellEntropyTable } from '../entropy/entropy.ts';
import { rounded } from '../grid/geometry.ts';
import type { Truth } from '../mission/robot.ts';

const SHANNON = cellEntropyTable({ family: 'shannon' });

/** What `floor` holds for a cell. */
const [OFF_FLOOR, UNSEEN, SEEN] = [0, 1, 2];

/** Scores the robot's map, and what its camera has seen, against the cells that its body could sweep. */
export class TruthMeter {
  /** Sweepable cells by their value in the map, as a byte. */
  private readonly counts = new Int32Array(256);
  private readonly total: number;
  private seen = 0;
  private seenAndMapped = 0;

  constructor(
    private readonly floor: Uint8Array,
    private readonly map: Int8Array,
    private readonly freeBelowPercent: number,
  ) {
    const bytes = Buffer.from(floor.buffer, floor.byteOffset, floor.length);
    let total = 0;
    for (let cell = bytes.indexOf(UNSEEN); cell >= 0; cell = bytes.indexOf(UNSEEN, cell)) {
      for (; floor[cell] === UNSEEN; cell++) total++;
    }
    this.total = Math.max(1, total);
  }

  noteChange(cell: number, before: number, after: number): void {
    if (this.floor[cell] === OFF_FLOOR) return;
    this.counts[before & 0xff]--;
    this.counts[after & 0xff]++;
    if (this.floor[cell] === SEEN) this.seenAndMapped += this.countsAsMapped(after) - this.countsAsMapped(before);
  }

  readonly noteSeen = (cells: Int32Array, count: number): void => {
    for (let i = 0; i < count; i++) {
      if (this.floor[cells[i]] !== UNSEEN) continue;
      this.floor[cells[i]] = SEEN;
      this.seen++;
      this.seenAndMapped += this.countsAsMapped(this.map[cells[i]]);
    }
  };

  readSearch(): Pick<Truth, 'searched' | 'searchedOfMapped'> {
    const mapped = this.counts.subarray(0, this.freeBelowPercent).reduce((sum, count) => sum + count, 0);
    return {
      searched: rounded(this.seen / this.total, 5),
      searchedOfMapped: rounded(this.seenAndMapped / Math.max(1, mapped), 5),
    };
  }

  /** A free cell that the map shows as occupied has had no entropy removed. */
  read(): Truth {
    let [free, removed] = [0, 0];
    for (let value = 0; value < 50; value++) {
      if (value < this.freeBelowPercent) free += this.counts[value];
      removed += this.counts[value] * (1 - SHANNON[value] / Math.LN2);
    }
    return { coverage: rounded(free / this.total, 5), entropyRemoved: rounded(removed / this.total, 5) };
  }

  private countsAsMapped(value: number): number {
    return Number(value >= 0 && value < this.freeBelowPercent);
  }
}
