import { firstValueFrom, map, type Observable, of, switchMap, timeout } from 'rxjs';
import { z } from 'zod';
import type { Bridge } from '../link/bridge.ts';
import { valuesOf } from '../link/connection.ts';
import type { MessageType } from '../link/messages.ts';
import type { Dialect } from '../link/names.ts';
import { messages$ } from '../link/topics.ts';

const topicsSchema = z.object({ topics: z.array(z.string()), types: z.array(z.string()) });
const publishersSchema = z.object({ publishers: z.array(z.string()) });
const ros1ValueSchema = z.object({ value: z.string() });
const ros2ValuesSchema = z.object({ values: z.tuple([z.looseObject({ type: z.int() })]) });
/** Where a ROS 2 parameter of each type keeps its value. */
const ROS2_FIELDS: Record<number, string> = {
  1: 'bool_value',
  2: 'integer_value',
  3: 'double_value',
  4: 'string_value',
  9: 'string_array_value',
};

/** ROS 1's rosapi gives every value as JSON, and both versions may keep a footprint in a string. */
export function unquoted(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

/** Questions that a robot answers without moving. Each gives undefined if there is no answer, as without rosapi. */
export class Queries {
  constructor(private readonly bridge: Bridge) {}

  /** Each topic's type, as `pkg/Type`. */
  async topics(): Promise<Map<string, string> | undefined> {
    const list = await this.ask('/rosapi/topics', 'rosapi/Topics', {}, topicsSchema);
    return list && new Map(list.topics.map((name, i) => [name, String(list.types[i]).replace('/msg/', '/')]));
  }

  async publishers(topic: string): Promise<string[] | undefined> {
    return (await this.ask('/rosapi/publishers', 'rosapi/Publishers', { topic }, publishersSchema))?.publishers;
  }

  /** One at a time, since a ROS 2 node answers nothing if any name is unknown to it. */
  async parameter<Value>(
    dialect: Dialect,
    node: string,
    name: string,
    schema: z.ZodType<Value>,
  ): Promise<Value | undefined> {
    if (dialect === 'ros1') {
      const reply = await this.ask(
        '/rosapi/get_param',
        'rosapi/GetParam',
        { name: `${node}/${name}` },
        ros1ValueSchema,
      );
      return schema.safeParse(unquoted(reply?.value)).data;
    }
    const reply = await this.ask(
      `${node}/get_parameters`,
      'rcl_interfaces/srv/GetParameters',
      { names: [name] },
      ros2ValuesSchema,
    );
    const value = reply?.values[0];
    return schema.safeParse(value?.[ROS2_FIELDS[value.type]]).data;
  }

  message<Message>(topic: string, type: MessageType<Message>, withinS: number): Promise<Message | undefined> {
    const { bridge } = this;
    const message$: Observable<Message | undefined> = bridge.connect$().pipe(
      switchMap((connection) => messages$(bridge, connection, topic, type)),
      timeout({ first: withinS * 1000, scheduler: bridge.scheduler, with: () => of(undefined) }),
    );
    return firstValueFrom(message$).catch(() => undefined);
  }

  private ask<Values>(name: string, type: string, args: object, schema: z.ZodType<Values>) {
    const { bridge } = this;
    const reply$ = bridge.call$(name, type, args, bridge.settings.timeouts.subscribe);
    return firstValueFrom(reply$.pipe(map((reply) => valuesOf(reply, schema))));
  }
}
