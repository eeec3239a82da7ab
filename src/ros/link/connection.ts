import { Ros, Service, Topic } from 'roslib';
import { Observable } from 'rxjs';
import type { z } from 'zod';
import type { BridgeTransport } from './transport.ts';

export interface TopicOptions {
  compression?: 'cbor' | 'png' | 'none';
  throttleS?: number;
  /** Lets the bridge drop all but the newest message when the link is behind. */
  newestOnly?: boolean;
}

/** What a service answered, or the bridge's words for why the call failed. */
export type ServiceReply = { values: unknown } | { failure: string };

export const failureOf = (reply: ServiceReply | null) => (reply && 'failure' in reply ? reply.failure : '');

/** The bridge knows of no such service, so the request went no further. */
export const isAbsent = (reply: ServiceReply | null) => /does not exist/.test(failureOf(reply));

export function valuesOf<Values>(reply: ServiceReply | null, schema: z.ZodType<Values>): Values | undefined {
  return reply && 'values' in reply ? schema.safeParse(reply.values).data : undefined;
}

/** One open connection to rosbridge: roslib, as streams. It is never reopened, so nothing waits for a reconnect. */
export class Connection {
  private constructor(
    private readonly ros: Ros,
    /** Fires now and then while a large message is on its way or being decoded. */
    readonly busy$: Observable<void>,
    /** False while pongs are overdue, as they are while the bridge works on a large message. */
    readonly isPrompt: () => boolean,
  ) {}

  static async over(transport: BridgeTransport, busy$: Observable<void>, isPrompt: () => boolean): Promise<Connection> {
    const ros = new Ros({ transportFactory: async () => transport });
    await ros.connect('');
    transport.emit('open', undefined);
    return new Connection(ros, busy$, isPrompt);
  }

  /** Write `type` as `pkg/Type`, the one form that both ROS versions take. */
  topic$(name: string, type: string, options: TopicOptions = {}): Observable<unknown> {
    return new Observable((subscriber) => {
      const topic = new Topic({
        ros: this.ros,
        name,
        messageType: type,
        compression: options.compression,
        throttle_rate: Math.round((options.throttleS ?? 0) * 1000),
        queue_length: options.newestOnly ? 1 : 0,
        reconnect_on_close: false,
      });
      topic.subscribe((message) => subscriber.next(message));
      return () => topic.unsubscribe();
    });
  }

  /** Advertises at once, so that subscribers have joined by the first message. */
  publisher(name: string, type: string, { latch = false } = {}): (message: object) => void {
    const topic = new Topic({ ros: this.ros, name, messageType: type, latch, reconnect_on_close: false });
    topic.advertise();
    // roslib's own `publish` leaves out `latch`, and the bridge then logs a warning for each message.
    return (msg) => {
      const request = { op: 'publish', topic: name, msg, latch } as const;
      this.ros.callOnConnection(request);
    };
  }

  call$(name: string, serviceType: string, args: object): Observable<ServiceReply> {
    return new Observable((subscriber) => {
      const reply = (value: ServiceReply) => {
        subscriber.next(value);
        subscriber.complete();
      };
      new Service({ ros: this.ros, name, serviceType }).callService(
        args,
        (values) => reply({ values }),
        (failure) => reply({ failure: String(failure) }),
      );
    });
  }

  /** Has the bridge load a service's type, by offering a service of that type and withdrawing it at once. */
  loadServiceType(service: string, type: string): void {
    this.ros.callOnConnection({ op: 'advertise_service', service, type });
    this.ros.callOnConnection({ op: 'unadvertise_service', service });
  }
}
