import type { SchedulerLike } from 'rxjs';
import { type Frame, framesOf } from './frames.ts';
import type { Graph } from './graph.ts';
import { absoluteName, parseRequest, type Request, type RequestOf } from './requests.ts';

const RETRY_MS = 5;
const MAX_BLOCKED_REQUESTS = 10_000;

/** The client's end of a connection. */
export interface Peer {
  send(frame: Frame): void;
  /** True while earlier frames have yet to leave. */
  isBehind(): boolean;
  cut(): void;
}

/** What a session needs of its bridge. */
export interface Host {
  graph: Graph;
  scheduler: SchedulerLike;
  maxMessageBytes: number;
  frozen: boolean;
  pngWorks: boolean;
  whenAwake(work: () => void): void;
  /** Handles publishing, services and actions. */
  serve(request: Request, session: Session): void;
}

/** One client's connection: its subscriptions, and its requests, which are handled in order. */
export class Session {
  private readonly subscriptions = new Map<string, { ids: Set<unknown>; end(): void }>();
  private blocked: Request[] | null = null;

  constructor(
    private readonly host: Host,
    readonly peer: Peer,
  ) {}

  receive(text: string): void {
    const request = parseRequest(text);
    if (request) this.host.whenAwake(() => this.handle(request));
  }

  send(message: object, compression = 'none'): void {
    const frames = framesOf(message, compression, this.host.maxMessageBytes);
    this.host.whenAwake(() => {
      for (const frame of frames) this.peer.send(frame);
    });
  }

  /** Holds back later requests, cancels included. Topics still flow. */
  block(): void {
    this.blocked ??= [];
  }

  unblock(): void {
    const requests = this.blocked ?? [];
    this.blocked = null;
    for (const request of requests) this.handle(request);
  }

  end(): void {
    this.blocked = [];
    for (const subscription of this.subscriptions.values()) subscription.end();
    this.subscriptions.clear();
  }

  private handle(request: Request): void {
    if (this.blocked) {
      if (this.blocked.length < MAX_BLOCKED_REQUESTS) this.blocked.push(request);
    } else if (request.op === 'subscribe') this.subscribe(request);
    else if (request.op === 'unsubscribe') this.unsubscribe(request);
    else this.host.serve(request, this);
  }

  private unsubscribe({ id, topic }: RequestOf<'unsubscribe'>): void {
    const subscription = this.subscriptions.get(topic);
    subscription?.ids.delete(id);
    if (id !== undefined && subscription?.ids.size) return;
    subscription?.end();
    this.subscriptions.delete(topic);
  }

  private subscribe(request: RequestOf<'subscribe'>): void {
    const { graph, scheduler } = this.host;
    const { id, topic, compression, throttle_rate: throttleMs, queue_length: queueLength } = request;
    const name = absoluteName(topic);
    const earlier = this.subscriptions.get(topic);
    earlier?.end();

    let sentAtMs = Number.NEGATIVE_INFINITY;
    let queued: object | null = null;
    const throttled = () => scheduler.now() - sentAtMs < throttleMs;
    const send = (msg: object) => {
      sentAtMs = scheduler.now();
      this.send({ op: 'publish', topic, msg }, compression);
    };
    const flush = () => {
      if (!queued) return;
      if (throttled() || this.host.frozen || this.peer.isBehind()) {
        scheduler.schedule(flush, RETRY_MS);
      } else {
        send(queued);
        queued = null;
      }
    };
    const deliver = (message: object) => {
      // The real bridge cannot encode Odometry's covariance as CBOR. Raw ROS bytes are not simulated.
      if (compression === 'cbor-raw' || (compression === 'cbor' && graph.typeOf(name) === 'nav_msgs/Odometry')) return;
      if (compression === 'png' && !this.host.pngWorks) return;
      if (queueLength > 0) {
        const idle = queued === null;
        queued = message;
        if (idle) flush();
      } else if (!throttled()) send(message);
    };
    const leave = graph.subscribe(name, request.type, { spelling: topic, raw: compression === 'cbor-raw', deliver });
    const end = () => {
      queued = null;
      leave();
    };
    this.subscriptions.set(topic, { ids: (earlier?.ids ?? new Set()).add(id), end });
  }
}
