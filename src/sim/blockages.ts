import type { OccupancyGrid } from '../grid/grid.ts';
import type { SimSettings } from '../settings/sim-settings.ts';
import { freeCellsIn, SOLID } from './world.ts';

/** Obstacles that stand in the world for a while, such as a closed door. */
export class Blockages {
  private readonly patches: { from: number; until: number; cells: number[]; standing: boolean }[];

  constructor(
    private readonly ground: OccupancyGrid,
    settings: SimSettings['blockages'],
  ) {
    this.patches = settings.map(({ polygon, from, until }) => {
      const cells = freeCellsIn(ground, polygon);
      return { from, until, cells, standing: false };
    });
  }

  update(timeS: number): void {
    if (this.patches.every(({ from, until, standing }) => standing === (from <= timeS && timeS < until))) return;
    for (const patch of this.patches) {
      patch.standing = patch.from <= timeS && timeS < patch.until;
      for (const cell of patch.cells) this.ground.cells[cell] = 0;
    }
    for (const { cells } of this.patches.filter(({ standing }) => standing)) {
      for (const cell of cells) this.ground.cells[cell] = SOLID;
    }
  }
}
