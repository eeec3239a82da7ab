import type { Clock } from './clock.ts';

/** Carries one call to a robot, and its answer back. It may never settle until `signal` gives it up. */
export type Link = (call: Buffer, signal: AbortSignal) => Promise<Buffer>;

/** Calling again will not help until someone changes something: a wrong token, another mission, a fork. */
export class Impasse extends Error {
  override name = 'Impasse';
}

export class Silence extends Error {
  override name = 'Silence';
}

/** How long an overdue call is still waited for. */
const PATIENCE_S = 10;

export interface Attempt {
  call: Buffer;
  overdueS: number;
  /** The smallest call, which carries no command and asks for no backlog. */
  probe: Buffer;
  probeEveryS: number;
}

export interface Reply {
  bytes: Buffer;
  sentAtS: number;
  toProbe: boolean;
}

/**
 * A call may be slow or lost, and TCP can take a minute to notice that a radio is back. So an overdue call is left to
 * run, fresh probes follow one another beside it, and the first answer wins.
 */
export function dial(link: Link, clock: Clock, attempt: Attempt, signal: AbortSignal): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const main = new AbortController();
    let probe: AbortController | undefined;
    let stopProbing = clock.after(attempt.overdueS, sendProbe);
    const stopWaiting = clock.after(attempt.overdueS + PATIENCE_S, giveUp);
    signal.addEventListener('abort', giveUp);
    send(attempt.call, main).catch((error) => finish(() => reject(error)));

    function finish(settle: () => void): void {
      settle();
      stopProbing();
      stopWaiting();
      signal.removeEventListener('abort', giveUp);
      main.abort();
      probe?.abort();
    }

    function giveUp(): void {
      finish(() => reject(new Silence('no answer')));
    }

    async function send(call: Buffer, sender: AbortController): Promise<void> {
      const sentAtS = clock.nowS();
      const bytes = await link(call, sender.signal);
      finish(() => resolve({ bytes, sentAtS, toProbe: sender !== main }));
    }

    function sendProbe(): void {
      probe?.abort();
      probe = new AbortController();
      stopProbing = clock.after(attempt.probeEveryS, sendProbe);
      send(attempt.probe, probe).catch(() => {});
    }
  });
}
