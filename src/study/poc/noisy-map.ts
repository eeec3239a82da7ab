import { cellEntropyTable } from '../../entropy/entropy.ts';
import type { OccupancyGrid } from '../../grid/grid.ts';
import { hash32 } from '../../grid/random.ts';
import type { World } from './world.ts';

/** The most that one look corrects a cell by, for each of the paper's noise levels σ. At 0 it corrects all. */
const CORRECTION_PERCENT = [Number.POSITIVE_INFINITY, 35, 15];

const SHANNON = cellEntropyTable({ family: 'shannon' });

/** The robot's map, which each look moves towards the truth. */
export class NoisyMap {
  readonly grid: OccupancyGrid;
  private readonly looks: Uint16Array;
  /** How many cells are off the truth by each number of percent. */
  private readonly errorCounts = new Int32Array(101);
  private readonly priorNats: number;
  private readonly priorUncertain: number;

  constructor(
    private readonly world: World,
    private readonly noise: number,
    private readonly seed: number,
  ) {
    const { truth, prior } = world;
    this.grid = { ...prior, cells: prior.cells.slice() };
    this.looks = new Uint16Array(prior.cells.length);
    for (let cell = 0; cell < prior.cells.length; cell++) {
      this.errorCounts[Math.abs(prior.cells[cell] - truth.cells[cell])]++;
    }
    this.priorNats = this.natsLeft();
    this.priorUncertain = prior.cells.length - this.errorCounts[0];
  }

  /** The share of the prior's Shannon entropy that is gone. */
  get entropyRemoved(): number {
    return 1 - this.natsLeft() / this.priorNats;
  }

  /** The share of the prior's uncertain cells that are now known: exactly 0 or 100. */
  get areaKnown(): number {
    return 1 - (this.grid.cells.length - this.errorCounts[0]) / this.priorUncertain;
  }

  /**
   * Looks at the cells from `first` to `last`, and tells whether any was uncertain. A cell's nth look draws the same
   * number in every trial of a seed, whatever path led there.
   */
  look(first: number, last: number): boolean {
    const { errorCounts, looks, seed } = this;
    const { cells } = this.grid;
    const truth = this.world.truth.cells;
    const choices = CORRECTION_PERCENT[this.noise] + 1;
    let uncertain = false;
    for (let cell = first; cell <= last; cell++) {
      if (cells[cell] === truth[cell]) continue;
      const error = Math.abs(cells[cell] - truth[cell]);
      const left = this.noise === 0 ? 0 : Math.max(0, error - (hash32(seed, cell, ++looks[cell]) % choices));
      cells[cell] = truth[cell] === 0 ? left : 100 - left;
      errorCounts[error]--;
      errorCounts[left]++;
      uncertain = true;
    }
    return uncertain;
  }

  private natsLeft(): number {
    return this.errorCounts.reduce((nats, count, errorPercent) => nats + count * SHANNON[errorPercent], 0);
  }
}
