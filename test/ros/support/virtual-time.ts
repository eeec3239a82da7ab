import { setImmediate } from 'node:timers/promises';
import { Subscription } from 'rxjs';

/** An RxJS scheduler whose time passes only in `run`. Unlike RxJS's own, it lets promises settle between moments. */
export class VirtualTime {
  private nowMs = 0;
  /** Latest first. */
  private readonly queue: { atMs: number; work(): void }[] = [];

  now = () => this.nowMs;

  schedule(work, delayMs = 0, state?) {
    const action = Object.assign(new Subscription(), {
      schedule: (nextState?, nextDelayMs = 0) => {
        const atMs = this.nowMs + nextDelayMs;
        const place = this.queue.findLastIndex((entry) => entry.atMs > atMs) + 1;
        this.queue.splice(place, 0, { atMs, work: () => action.closed || work.call(action, nextState) });
        return action;
      },
    });
    return action.schedule(state, delayMs);
  }

  /** Lets up to `seconds` pass. True as soon as `done` is. */
  async run(seconds: number, done: () => unknown = () => false) {
    const endMs = this.nowMs + seconds * 1000;
    await setImmediate();
    while (!done()) {
      this.nowMs = Math.min(endMs, this.queue.at(-1)?.atMs ?? endMs);
      if (this.nowMs === endMs && this.queue.at(-1)?.atMs !== endMs) return false;
      while (this.queue.at(-1)?.atMs === this.nowMs) this.queue.pop()?.work();
      await setImmediate();
    }
    return true;
  }
}
