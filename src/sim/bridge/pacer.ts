import type { WebSocket } from 'ws';
import { STEP_S } from '../simulator.ts';
import type { SimBridge } from './sim-bridge.ts';

const POLL_MS = 2;
/** When it cannot keep up, the simulation runs slower rather than in bursts. */
const MAX_DEBT_MS = 50;
const STEPS_PER_PING = 4;
const MAX_UNANSWERED_PINGS = 3;
/** A client that is slower than this is taken to have hung, and the robot drives on without it. */
const MAX_WAIT_MS = 1000;

/**
 * Steps a bridge at a multiple of real time. A client's delays are not sped up with the robot, so a sped-up clock
 * waits for clients that lag, and drops to real time while a client is choosing its next goal.
 */
export class Pacer {
  private readonly clients = new Map<WebSocket, { unanswered: number; behindSinceMs: number }>();
  private steps = 0;
  private dueMs = 0;
  private steppedAtMs = 0;
  private state: 'new' | 'running' | 'stopped' = 'new';

  constructor(
    private readonly bridge: SimBridge,
    private readonly speed: number,
  ) {}

  /** Time starts with the first client. */
  watch(socket: WebSocket): void {
    const client = { unanswered: 0, behindSinceMs: 0 };
    this.clients.set(socket, client);
    socket.on('pong', () => client.unanswered--);
    socket.on('close', () => this.clients.delete(socket));
    if (this.state !== 'new') return;
    this.state = 'running';
    this.dueMs = performance.now();
    this.run();
  }

  stop(): void {
    this.state = 'stopped';
  }

  private readonly run = (): void => {
    if (this.state !== 'running') return;
    const nowMs = performance.now();
    if (this.speed > 1 && this.mustWait(nowMs)) {
      setTimeout(this.run, POLL_MS);
      return;
    }
    this.bridge.step();
    if (this.speed > 1 && ++this.steps % STEPS_PER_PING === 0) this.ping(nowMs);
    this.steppedAtMs = nowMs;
    this.dueMs = Math.max(this.dueMs + (STEP_S * 1000) / this.speed, nowMs - MAX_DEBT_MS);
    const waitMs = this.dueMs - performance.now();
    if (waitMs > 0) setTimeout(this.run, waitMs);
    else setImmediate(this.run);
  };

  private mustWait(nowMs: number): boolean {
    if (this.bridge.awaitsGoal && nowMs - this.steppedAtMs < STEP_S * 1000) return true;
    return [...this.clients.values()].some(
      ({ unanswered, behindSinceMs }) => unanswered >= MAX_UNANSWERED_PINGS && nowMs - behindSinceMs < MAX_WAIT_MS,
    );
  }

  /** A ping queues behind all that was sent before it, so its pong says that the client has read that far. */
  private ping(nowMs: number): void {
    for (const [socket, client] of this.clients) {
      if (this.bridge.frozen || client.unanswered >= MAX_UNANSWERED_PINGS) continue;
      client.unanswered++;
      client.behindSinceMs = nowMs;
      socket.ping();
    }
  }
}
