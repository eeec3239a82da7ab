import { z } from 'zod';
import type { Outline } from '../../grid/outline.ts';
import type { Bridge } from '../link/bridge.ts';
import type { Dialect } from '../link/names.ts';
import { Queries, unquoted } from './queries.ts';

const MAX_LAYERS = 16;
const outlineSchema = z.preprocess(
  unquoted,
  z
    .array(z.tuple([z.number(), z.number()]))
    .min(3)
    .max(1000),
);

/** The robot's shape, as a mission's `robot` gives it. */
export interface Shape {
  radius: number;
  footprint?: Outline;
}

/** Reads how the navigator's global costmap is set up. */
export class NavigatorSetup {
  /** A node on ROS 2, and a namespace of parameters on ROS 1. */
  readonly costmap: string;
  private readonly queries: Queries;

  constructor(
    bridge: Bridge,
    private readonly dialect: Dialect,
  ) {
    const { action, besideAction } = bridge.names;
    this.queries = new Queries(bridge);
    this.costmap =
      dialect === 'ros1' ? `${action(dialect)}/global_costmap` : besideAction(dialect, 'global_costmap/global_costmap');
  }

  /** Both navigators prefer a footprint to a radius. */
  async shape(): Promise<Shape | undefined> {
    const footprint = await this.read('footprint', outlineSchema);
    if (footprint) return { radius: 0, footprint };
    const radius = await this.read('robot_radius', z.number().positive());
    return radius === undefined ? undefined : { radius };
  }

  baseFrame(): Promise<string | undefined> {
    return this.read('robot_base_frame', z.string().min(1));
  }

  /** Whether the costmap that publishes `topic` follows the robot. Undefined if the topic is no costmap's. */
  async rolls(topic: string): Promise<boolean | undefined> {
    const [, place, name] = /^(.*\/(\w+))\/costmap$/.exec(topic) ?? [];
    if (!place) return undefined;
    const node = this.dialect === 'ros1' ? place : `${place}/${name}`;
    return this.queries.parameter(this.dialect, node, 'rolling_window', z.boolean());
  }

  /** The topics that Nav2's costmap filters are told of their masks on. */
  async filterTopics(): Promise<string[] | undefined> {
    const lists = await Promise.all(['plugins', 'filters'].map((key) => this.read(key, z.array(z.string()))));
    if (lists.every((list) => !list)) return undefined;
    const layers = lists.flatMap((list) => list ?? []).slice(0, MAX_LAYERS);
    const topics = await Promise.all(layers.map((layer) => this.read(`${layer}.filter_info_topic`, z.string())));
    return topics.filter((topic) => topic !== undefined);
  }

  private read<Value>(name: string, schema: z.ZodType<Value>) {
    return this.queries.parameter(this.dialect, this.costmap, name, schema);
  }
}
