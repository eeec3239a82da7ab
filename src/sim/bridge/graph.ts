import type { Dialect } from './quirks.ts';

export interface Subscriber {
  /** The topic's name as the client wrote it. The bridge has one ROS subscriber for each spelling. */
  spelling?: string;
  /** Asked for `cbor-raw`. Raw and other clients cannot share a ROS subscriber. */
  raw: boolean;
  deliver(message: object): void;
}

interface Topic {
  type: string;
  advertised: boolean;
  latch: boolean;
  /** The last message of each latching publisher. */
  latched: Map<string, object>;
  subscribers: Set<Subscriber>;
}

const MAX_TOPICS = 1000;
const SOLE_PUBLISHER = '';

/** The simulated robot's topics. As on a real bridge, a wrong request gets silence and no error. */
export class Graph {
  /** The bridge has lost its executor: it still sends to the robot, and hears nothing from it. */
  deaf = false;
  /** A ROS 2 bridge that has just started, and has yet to find the robot's nodes. */
  discovering = false;
  private readonly topics = new Map<string, Topic>();

  constructor(private readonly dialect: Dialect) {}

  /** `first` is a latched message from before anyone has found the publisher: ROS 2's earlier subscribers miss it. */
  advertise(name: string, type: string, options: { latch?: boolean; first?: object; publisher?: string } = {}): void {
    const { latch = false, first, publisher = SOLE_PUBLISHER } = options;
    const topic = this.topicOfType(name, type);
    if (!topic) return;
    topic.advertised = true;
    topic.latch ||= latch;
    if (first) topic.latched.set(publisher, first);
    if (first && this.dialect === 'ros1') this.relay(name, first);
  }

  publish(name: string, message: object): void {
    this.relatch(name, message);
    this.relay(name, message);
  }

  /** Reaches later subscribers only. */
  relatch(name: string, message: object): void {
    const topic = this.topics.get(name);
    if (topic?.latch) topic.latched.set(SOLE_PUBLISHER, message);
  }

  /** A latched message dies with its publisher. */
  unlatch(name: string): void {
    this.topics.get(name)?.latched.clear();
  }

  /** Reaches subscribers without being latched. */
  relay(name: string, message: object): void {
    for (const subscriber of this.topics.get(name)?.subscribers ?? []) this.deliver(subscriber, message);
  }

  /** Returns the way to unsubscribe. A subscriber without a spelling is one of the robot's own nodes. */
  subscribe(name: string, type: string | undefined, subscriber: Subscriber): () => void {
    const topic = type ? this.topicOfType(name, type) : this.topics.get(name);
    const sharers = [...(topic?.subscribers ?? [])].filter(({ spelling }) => spelling === subscriber.spelling);
    if (!topic || sharers.some(({ raw }) => raw !== subscriber.raw)) return () => {};
    topic.subscribers.add(subscriber);
    const firstOnly = this.dialect === 'ros2' && sharers.length > 0;
    for (const message of [...topic.latched.values()].slice(0, firstOnly ? 1 : undefined)) {
      this.deliver(subscriber, message);
    }
    return () => {
      topic.subscribers.delete(subscriber);
      if (!topic.advertised && topic.subscribers.size === 0) this.topics.delete(name);
    };
  }

  hasSubscribers(name: string): boolean {
    return Boolean(this.topics.get(name)?.subscribers.size);
  }

  isLatched(name: string): boolean {
    return this.topics.get(name)?.latch ?? false;
  }

  typeOf(name: string): string | undefined {
    return this.topics.get(name)?.type;
  }

  /** Each topic's name, and its type as this ROS version writes it. `unpublished` adds those with only subscribers. */
  list({ unpublished = false } = {}): [string, string][] {
    const published = [...this.topics].filter(([, topic]) => topic.advertised || unpublished);
    return published.map(([name, { type }]) => [name, this.dialect === 'ros2' ? type.replace('/', '/msg/') : type]);
  }

  private deliver(subscriber: Subscriber, message: object): void {
    if (subscriber.spelling === undefined || !(this.deaf || this.discovering)) subscriber.deliver(message);
  }

  private topicOfType(name: string, written: string): Topic | undefined {
    const type = this.dialect === 'ros2' ? written.replace('/msg/', '/') : written;
    if (type.split('/').length !== 2) return undefined;
    if (!this.topics.has(name) && this.topics.size < MAX_TOPICS) {
      this.topics.set(name, { type, advertised: false, latch: false, latched: new Map(), subscribers: new Set() });
    }
    const topic = this.topics.get(name);
    return topic?.type === type ? topic : undefined;
  }
}
