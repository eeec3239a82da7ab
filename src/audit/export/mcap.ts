import { open } from 'node:fs/promises';
import rosmsg from '@foxglove/rosmsg';
import { MessageWriter } from '@foxglove/rosmsg2-serialization';
import zstd from '@foxglove/wasm-zstd';
import { McapWriter } from '@mcap/core';
import { FileHandleWritable } from '@mcap/nodejs';
import { MIB } from '../../input/files.ts';
import { PRODUCT_VERSION } from '../../input/package.ts';
import type { JournalReader } from '../../journal/reader.ts';
import { fillNewFiles } from './new-file.ts';
import { mapMessage, messagesOf, TOPIC_TYPES, type Topic } from './ros2-messages.ts';
import { ros2Schema } from './ros2-schema.ts';

/** A reader must unpack each map whole, so by default they are thinned to about this much. */
const MAP_BUDGET_BYTES = 200 * MIB;
/** Several maps to a chunk, so that what they have in common is stored once. */
const CHUNK_BYTES = 4 * MIB;
const NS_PER_S = 1_000_000_000n;

/** Reliable and transient local, as a map server offers it, in rosbag2's notation. */
const FOREVER = '{sec: 9223372036, nsec: 854775807}';
const LATCHED_QOS =
  `- {history: 1, depth: 1, reliability: 1, durability: 1, deadline: ${FOREVER}, lifespan: ${FOREVER}, ` +
  `liveliness: 1, liveliness_lease_duration: ${FOREVER}, avoid_ros_namespace_conventions: false}`;

type Publish = (message: object, timeNs: bigint) => Promise<void>;

async function openChannel(mcap: McapWriter, topic: Topic): Promise<Publish> {
  const name = TOPIC_TYPES[topic];
  const schema = ros2Schema(name);
  const schemaId = await mcap.registerSchema({ name, encoding: 'ros2msg', data: Buffer.from(schema) });
  const metadata = new Map([['offered_qos_profiles', topic === '/map' ? LATCHED_QOS : '']]);
  const channelId = await mcap.registerChannel({ topic, schemaId, messageEncoding: 'cdr', metadata });
  const writer = new MessageWriter(rosmsg.parse(schema, { ros2: true }));
  let sequence = 0;
  return (message, logTime) =>
    mcap.addMessage({
      channelId,
      sequence: sequence++,
      logTime,
      publishTime: logTime,
      data: writer.writeMessage(message),
    });
}

/** The maps to write: the first, the last, and between them one every period. */
function keptMaps(journal: JournalReader, untilSeq: number, periodS: number | undefined): Set<number> {
  const maps = [...journal.events({ types: ['map'], untilSeq })];
  const bytes = maps.reduce((sum, { width, height }) => sum + width * height, 0);
  const spanS = maps.at(-1)?.timeS ?? 0;
  const gapS = periodS ?? (bytes > MAP_BUDGET_BYTES ? (spanS * (bytes / maps.length)) / MAP_BUDGET_BYTES : 0);
  let dueS = 0;
  const kept = maps.filter(({ timeS }, i) => {
    if (timeS < dueS && i < maps.length - 1) return false;
    dueS = timeS + gapS;
    return true;
  });
  return new Set(kept.map(({ seq }) => seq));
}

/** Writes the mission as a ROS 2 bag. Messages are stamped with the mission's start plus mission time. */
export function exportMcap(journal: JournalReader, out: string, mapPeriodS?: number): Promise<string[]> {
  const { startedAt, missionId, settings } = journal.started;
  const end = journal.end;
  const startNs = BigInt(Date.parse(startedAt)) * 1_000_000n;
  const maps = keptMaps(journal, end.seq, mapPeriodS);
  return fillNewFiles([out], async () => {
    await zstd.isLoaded;
    const file = await open(out, 'w');
    try {
      const mcap = new McapWriter({
        writable: new FileHandleWritable(file),
        chunkSize: CHUNK_BYTES,
        compressChunk: (chunk) => ({ compression: 'zstd', compressedData: zstd.compress(chunk) }),
      });
      await mcap.start({ profile: 'ros2', library: `sortie ${PRODUCT_VERSION}` });
      const metadata = new Map(Object.entries({ name: settings.name, missionId, head: end.hash }));
      await mcap.addMetadata({ name: 'sortie', metadata });
      const channels = new Map<string, Publish>();
      for (const topic of Object.keys(TOPIC_TYPES) as Topic[]) channels.set(topic, await openChannel(mcap, topic));

      for (const { event, map } of journal.replay({ untilSeq: end.seq })) {
        const timeNs = startNs + BigInt(Math.round(event.timeS * 1e9));
        const stamp = { sec: Number(timeNs / NS_PER_S), nanosec: Number(timeNs % NS_PER_S) };
        const header = { stamp, frame_id: 'map' };
        const messages = messagesOf(event, header);
        if (map && maps.has(event.seq)) messages.push(['/map', mapMessage(map.grid, header)]);
        for (const [topic, message] of messages) await channels.get(topic)?.(message, timeNs);
      }
      await mcap.end();
    } finally {
      await file.close();
    }
  });
}
