import type { Dialect } from './quirks.ts';

export interface Subscriber {
  /** Asked for `cbor-raw`. The bridge has one ROS subscriber a topic, so raw and other clients cannot share it. */
  raw: boolean;
  deliver(message: object): void;
}

interface Topic {
  type: string;
  advertised: boolean;
  latch: boolean;
  last?: object;
  subscribers: Set<Subscriber>;
}

const MAX_TOPICS = 1000;

/** The simulated robot's topics. As on a real bridge, a wrong request gets silence and no error. */
export class Graph {
  private readonly topics = new Map<string, Topic>();

  constructor(private readonly dialect: Dialect) {}

  /** `first` is a latched message from before anyone has found the publisher: ROS 2's earlier subscribers miss it. */
  advertise(name: string, type: string, { latch = false, first }: { latch?: boolean; first?: object } = {}): void {
    const topic = this.topicOfType(name, type);
    if (!topic) return;
    topic.advertised = true;
    topic.latch ||= latch;
    if (first && this.dialect === 'ros1') this.publish(name, first);
    else if (first) topic.last = first;
  }

  publish(name: string, message: object): void {
    const topic = this.topics.get(name);
    if (topic?.latch) topic.last = message;
    this.relay(name, message);
  }

  /** Reaches subscribers without being latched. */
  relay(name: string, message: object): void {
    for (const subscriber of this.topics.get(name)?.subscribers ?? []) subscriber.deliver(message);
  }

  /** Returns the way to unsubscribe. */
  subscribe(name: string, type: string | undefined, subscriber: Subscriber): () => void {
    const topic = type ? this.topicOfType(name, type) : this.topics.get(name);
    if (!topic || [...topic.subscribers].some(({ raw }) => raw !== subscriber.raw)) return () => {};
    topic.subscribers.add(subscriber);
    if (topic.last) subscriber.deliver(topic.last);
    return () => {
      topic.subscribers.delete(subscriber);
      if (!topic.advertised && topic.subscribers.size === 0) this.topics.delete(name);
    };
  }

  hasSubscribers(name: string): boolean {
    return Boolean(this.topics.get(name)?.subscribers.size);
  }

  typeOf(name: string): string | undefined {
    return this.topics.get(name)?.type;
  }

  /** Each published topic's name, and its type as this ROS version writes it. */
  list(): [string, string][] {
    const published = [...this.topics].filter(([, topic]) => topic.advertised);
    return published.map(([name, { type }]) => [name, this.dialect === 'ros2' ? type.replace('/', '/msg/') : type]);
  }

  private topicOfType(name: string, written: string): Topic | undefined {
    const type = this.dialect === 'ros2' ? written.replace('/msg/', '/') : written;
    if (type.split('/').length !== 2) return undefined;
    if (!this.topics.has(name) && this.topics.size < MAX_TOPICS) {
      this.topics.set(name, { type, advertised: false, latch: false, subscribers: new Set() });
    }
    const topic = this.topics.get(name);
    return topic?.type === type ? topic : undefined;
  }
}
