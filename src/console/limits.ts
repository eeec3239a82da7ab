import type { MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import type { WithRole } from './access.ts';

/** A zone of 1,000 corners, written at full precision, takes about a third of this. */
export const MAX_BODY_BYTES = 128 * 1024;
/** An open page makes about 15 reads a second, and a replay at play about 40. */
const READ_BURST = 1000;
const READS_PER_S = 300;

/** Allows `burst` requests at once and `perS` a second after that. */
export class RateLimit {
  private credit: number;
  private atMs: number;

  constructor(
    private readonly what: string,
    private readonly burst: number,
    private readonly perS: number,
    private readonly nowMs = () => performance.now(),
  ) {
    this.credit = burst;
    this.atMs = nowMs();
  }

  /** Throws a 429 when the allowance is spent. */
  spend(): void {
    const nowMs = this.nowMs();
    this.credit = Math.min(this.burst, this.credit + ((nowMs - this.atMs) * this.perS) / 1000);
    this.atMs = nowMs;
    if (this.credit < 1)
      throw new HTTPException(429, { message: `too many ${this.what}: at most ${this.perS} a second` });
    this.credit--;
  }
}

/** Counts reads apart for each token. */
export function readLimit(): MiddlewareHandler<WithRole> {
  const reads = {
    operator: new RateLimit('reads', READ_BURST, READS_PER_S),
    viewer: new RateLimit('reads', READ_BURST, READS_PER_S),
  };
  return (c, next) => {
    reads[c.get('role')].spend();
    return next();
  };
}

/** Runs costly work one piece at a time, with a short queue, so that viewers cannot crowd out the mission. */
export class Turnstile {
  private waiting = 0;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly what: string,
    private readonly mostWaiting: number,
  ) {}

  async pass<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.waiting > this.mostWaiting) throw new HTTPException(429, { message: `too many ${this.what} at once` });
    this.waiting++;
    const result = this.last.then(work).finally(() => this.waiting--);
    this.last = result.catch(() => {});
    return result;
  }
}
