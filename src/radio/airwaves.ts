import type { Link } from './link.ts';

/** What HTTP, TCP and IP add to each message, roughly. */
const OVERHEAD_BYTES = { call: 300, answer: 700 };

interface Transfer {
  leftBytes: number;
  signal: AbortSignal;
  arrive(): void;
}

/** One simulated channel that both directions share, first come first served. It moves only when told to. */
export class Airwaves {
  sentBytes = 0;
  private queue: Transfer[] = [];

  /** A link to whatever `answer` stands for. */
  linkTo(answer: (call: Buffer) => Promise<Buffer>): Link {
    return async (call, signal) => {
      await this.send(call.length + OVERHEAD_BYTES.call, signal);
      const reply = await answer(call);
      await this.send(reply.length + OVERHEAD_BYTES.answer, signal);
      return reply;
    };
  }

  /** Carries up to so many bytes, and returns whether anything arrived. */
  carry(bytes: number): boolean {
    this.queue = this.queue.filter(({ signal }) => !signal.aborted);
    const waiting = this.queue.length;
    for (let room = bytes; room > 0 && this.queue.length > 0; ) {
      const [first] = this.queue;
      const moved = Math.min(room, first.leftBytes);
      room -= moved;
      first.leftBytes -= moved;
      this.sentBytes += moved;
      if (first.leftBytes <= 0) this.queue.shift()?.arrive();
    }
    return this.queue.length < waiting;
  }

  private send(leftBytes: number, signal: AbortSignal): Promise<void> {
    return new Promise((arrive) => this.queue.push({ leftBytes, signal, arrive }));
  }
}
