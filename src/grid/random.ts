/** Mixes 32-bit integers into one well-spread unsigned value. */
export function hash32(a: number, b: number, c = 0): number {
  let h = Math.imul(a | 0, 0x9e3779b1) ^ Math.imul(b | 0, 0x85ebca77) ^ Math.imul(c | 0, 0xc2b2ae3d);
  h = Math.imul(h ^ (h >>> 16), 0x7feb352d);
  h = Math.imul(h ^ (h >>> 15), 0x846ca68b);
  return (h ^ (h >>> 16)) >>> 0;
}

/** Seeded random numbers. Streams of one seed are independent, so that one part's draws never shift another's. */
export class Random {
  private readonly key: number;
  private draws = 0;

  constructor(seed: number, stream = 0) {
    this.key = hash32(seed, stream, 1);
  }

  /** Uniform in [0, 1). */
  next(): number {
    return hash32(this.key, ++this.draws) / 0x1_0000_0000;
  }

  between(min: number, max: number): number {
    return min + (max - min) * this.next();
  }

  /** A whole number from 0 up to, but not including, `count`. */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** Standard normal. */
  gaussian(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }
}
