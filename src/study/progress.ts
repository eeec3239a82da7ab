const LOG_EVERY_S = 15;

function roughly(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Counts finished trials: on one line in a terminal, and a line now and then in a log. */
export class Progress {
  private readonly startedMs = performance.now();
  private loggedS = Number.NEGATIVE_INFINITY;
  private ran = 0;

  constructor(
    private readonly stream: { isTTY?: boolean; write(text: string): unknown },
    private readonly stored: number,
    private readonly total: number,
  ) {}

  advance(): void {
    const done = this.stored + ++this.ran;
    const elapsedS = (performance.now() - this.startedMs) / 1000;
    const left = done < this.total ? `, about ${roughly((elapsedS / this.ran) * (this.total - done))} left` : '';
    const line = `${done} of ${this.total} trials (${Math.floor((100 * done) / this.total)}%)${left}`;
    if (this.stream.isTTY) {
      this.stream.write(`\r${line}\x1b[K`);
    } else if (elapsedS - this.loggedS >= LOG_EVERY_S || done === this.total) {
      this.loggedS = elapsedS;
      this.stream.write(`${line}\n`);
    }
  }

  close(): void {
    if (this.stream.isTTY && this.ran > 0) this.stream.write('\n');
  }
}
