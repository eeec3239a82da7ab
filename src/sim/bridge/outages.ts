import type { FaultKind } from './quirks.ts';
import type { Stack } from './stack.ts';

/** The faults that last a while, and may overlap. */
export class Outages {
  private readonly counts = new Map<FaultKind, number>();

  constructor(private readonly stack: Stack) {}

  has(kind: FaultKind): boolean {
    return Boolean(this.counts.get(kind));
  }

  /** `afterwards` runs when the last outage of this kind is over. */
  begin(kind: FaultKind, durationS: number, afterwards = () => {}): void {
    const add = (count: number) => this.counts.set(kind, (this.counts.get(kind) ?? 0) + count);
    add(1);
    this.stack.after(durationS, () => {
      add(-1);
      if (!this.has(kind)) afterwards();
    });
  }
}
