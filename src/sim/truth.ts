import { cellEntropyTable } from '../entropy/entropy.ts';
import { rounded } from '../grid/geometry.ts';
import type { Truth } from '../mission/robot.ts';

const SHANNON = cellEntropyTable({ family: 'shannon' });

/** Scores the robot's map against the cells that its body could sweep. */
export class TruthMeter {
  /** Sweepable cells by their value in the map, as a byte. */
  private readonly counts = new Int32Array(256);
  private readonly total: number;

  constructor(
    private readonly sweepable: Uint8Array,
    private readonly freeBelowPercent: number,
  ) {
    let total = 0;
    for (let cell = 0; cell < sweepable.length; cell++) total += sweepable[cell];
    this.total = Math.max(1, total);
  }

  noteChange(cell: number, before: number, after: number): void {
    if (this.sweepable[cell] === 0) return;
    this.counts[before & 0xff]--;
    this.counts[after & 0xff]++;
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
}
