/** Runs one piece of work at a time. A robot may answer while it is being called, so work queues rather than nests. */
export class TurnQueue {
  private readonly waiting: (() => void)[] = [];

  /** `onFailure` hears of each exception, and the queue goes on. */
  constructor(private readonly onFailure: (error: unknown) => void) {}

  add(work: () => void): void {
    if (this.waiting.push(work) > 1) return;
    for (; this.waiting.length > 0; this.waiting.shift()) {
      try {
        this.waiting[0]();
      } catch (error) {
        this.onFailure(error);
      }
    }
  }

  /** The same, for work whose result is wanted. */
  ask<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.add(() => {
        try {
          resolve(work());
        } catch (error) {
          reject(error);
          throw error;
        }
      });
    });
  }
}
