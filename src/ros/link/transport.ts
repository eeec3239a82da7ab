import type { Piscina } from 'piscina';
import { AbstractTransport } from 'roslib';
import { threadPool } from '../../input/thread-pool.ts';
import { Fragments, isFragment } from './fragments.ts';
import type { Frame, Socket } from './socket.ts';
import { decodeText, isSlowToDecode } from './text-frame.ts';

const MAX_WAITING_FRAMES = 1000;

let decoder: Piscina | undefined;

/** An idle pool does not keep the process alive. */
function decodeOffThread(text: string): Promise<unknown> {
  decoder ??= threadPool('ros/link/text-frame.js', {
    maxThreads: 1,
    minThreads: 1,
  });
  return decoder.run(text);
}

/**
 * Carries roslib's messages over one open socket. Unlike roslib's own transport it joins the bridge's fragments,
 * and decodes large JSON and PNG frames in a worker thread. A frame that cannot be decoded is an `error` event.
 */
export class BridgeTransport extends AbstractTransport {
  private readonly fragments = new Fragments();
  /** Frames that arrived during a slow decode. Null when none is under way. */
  private waiting: Frame[] | null = null;
  private open = true;

  constructor(private readonly socket: Socket) {
    super();
  }

  receive(frame: Frame): void {
    try {
      const whole = typeof frame === 'string' && isFragment(frame) ? this.fragments.add(JSON.parse(frame)) : frame;
      if (whole !== null) this.decodeInTurn(whole);
    } catch (error) {
      this.emit('error', error);
    }
  }

  private decodeInTurn(frame: Frame): void {
    const slow = typeof frame === 'string' && isSlowToDecode(frame);
    if (this.waiting) {
      // Only a map is this large, and it supersedes the maps and patches before it.
      if (slow) this.waiting = [];
      if (this.waiting.length < MAX_WAITING_FRAMES) this.waiting.push(frame);
    } else if (slow) {
      this.waiting = [];
      void this.decodeSlowly(frame);
    } else {
      this.handleRawMessage(typeof frame === 'string' ? Object(decodeText(frame)) : frame);
    }
  }

  private async decodeSlowly(text: string): Promise<void> {
    try {
      this.handleRawMessage(Object(await decodeOffThread(text)));
    } catch (error) {
      this.emit('error', error);
    }
    const waiting = this.waiting ?? [];
    this.waiting = null;
    if (this.open) for (const frame of waiting) this.receive(frame);
  }

  get decoding(): boolean {
    return this.waiting !== null;
  }

  /** After `close` messages are dropped, so that roslib never holds one for a later connection. */
  send(message: object): void {
    if (this.open) this.socket.send(JSON.stringify(message));
  }

  close(): void {
    this.open = false;
  }

  isConnecting = () => false;
  isOpen = () => this.open;
  isClosing = () => false;
  isClosed = () => !this.open;
}
