import { MILESTONES } from '../runner/summary.ts';
import type { Share } from './shares.ts';
import type { Figures } from './types.ts';

/** The time and distance at which each share first reached each mark. */
export class Marks {
  readonly figures: Figures = {};

  constructor(shares: readonly Share[]) {
    // Every column exists, even if the mission ends before its first tick.
    for (const what of shares) this.note(what, 0, null, null);
  }

  note(what: Share, share: number, timeS: number | null, distanceM: number | null): void {
    for (const mark of MILESTONES) {
      const reached = share >= Number(mark) / 100;
      this.figures[`${what}_${mark}_time_s`] ??= reached ? timeS : null;
      this.figures[`${what}_${mark}_distance_m`] ??= reached ? distanceM : null;
    }
  }
}
