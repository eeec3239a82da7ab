/** A base's time, in seconds: the wall's, or a simulation's. */
export interface Clock {
  nowS(): number;
  /** Returns what calls it off. */
  after(delayS: number, act: () => void): () => void;
}

export const wallClock: Clock = {
  nowS: () => Date.now() / 1000,
  after(delayS, act) {
    const timer = setTimeout(act, 1000 * delayS);
    return () => clearTimeout(timer);
  },
};

export class VirtualClock implements Clock {
  private readonly timers = new Set<{ dueS: number; act(): void }>();

  constructor(private timeS = 0) {}

  nowS(): number {
    return this.timeS;
  }

  after(delayS: number, act: () => void): () => void {
    const timer = { dueS: this.timeS + delayS, act };
    this.timers.add(timer);
    return () => this.timers.delete(timer);
  }

  /** Returns whether anything was due. */
  advanceTo(timeS: number): boolean {
    this.timeS = timeS;
    const due = [...this.timers].filter(({ dueS }) => dueS <= timeS).sort((a, b) => a.dueS - b.dueS);
    for (const timer of due) if (this.timers.delete(timer)) timer.act();
    return due.length > 0;
  }
}
