import { Ros, Service, Topic } from 'roslib';
import { Observable } from 'rxjs';
import type { BridgeTransport } from './transport.ts';

export interface TopicOptions {
  compression?: 'cbor' | 'png' | 'none';
  throttleS?: number;
  /** Lets the bridge drop all but the newest message when the link is behind. */
  newestOnly?: boolean;
}

/** What a service answered, or the bridge's words for why the call failed. */
export type ServiceReply = { values: unknown } | { failure: string };

/** One open connection to rosbridge: roslib, as streams. It is never reopened, so nothing waits for a reconnect. */
export class Connection {
  private constructor(
    private readonly ros: Ros,
    /** Fires now and then while a large message is on its way or being decoded. */
    readonly busy$: Observable<void>,
  ) {}

  static async over(transport: BridgeTransport, busy$: Observable<void>): Promise<Connection> {
    const ros = new Ros({ transportFactory: async () => transport });
    await ros.connect('');
    transport.emit('open', undefined);
    return new Connection(ros, busy$);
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
    return (message) => topic.publish(message);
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

  /**
   * Sends a ROS 2 goal and gives its raw feedback and result frames.
   * roslib's `Action` turns the status into prose, and picks an id that a resumed mission could not know.
   */
  actionGoal$(id: string, action: string, type: string, args: object): Observable<unknown> {
    return new Observable((subscriber) => {
      const listener = (frame: unknown) => subscriber.next(frame);
      this.ros.on(id, listener);
      this.ros.callOnConnection({ op: 'send_action_goal', id, action, action_type: type, args, feedback: true });
      return () => this.ros.off(id, listener);
    });
  }

  cancelActionGoal(id: string, action: string): void {
    this.ros.callOnConnection({ op: 'cancel_action_goal', id, action });
  }
}
