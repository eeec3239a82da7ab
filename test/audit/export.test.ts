import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import rosmsg from '@foxglove/rosmsg';
import { MessageReader } from '@foxglove/rosmsg2-serialization';
import zstd from '@foxglove/wasm-zstd';
import { McapIndexedReader } from '@mcap/core';
import { FileHandleReadable } from '@mcap/nodejs';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { exportCsv } from '../../src/audit/export/csv.ts';
import { exportJournal } from '../../src/audit/export/journal.ts';
import { exportMap } from '../../src/audit/export/map.ts';
import { exportMcap } from '../../src/audit/export/mcap.ts';
import { verifyJournal } from '../../src/audit/verify.ts';
import { readMapFile } from '../../src/grid/map-file.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { tamper } from '../journal/support.ts';
import { scratchDir, sortie } from '../support/cli.ts';
import { sampleJournal } from './sample-mission.ts';

const sample = await sampleJournal('graded');
afterAll(sample.remove);
const { journal, all, maps } = sample;

const comparable = (grid) => ({ ...grid, cells: Buffer.from(grid.cells).toString('base64') });

/** Each topic's messages, decoded by the schemas that the file itself holds. */
async function readBag(path) {
  const file = await open(path);
  onTestFinished(() => file.close());
  await zstd.isLoaded;
  const decompressHandlers = { zstd: (packed, size) => zstd.decompress(packed, Number(size)) };
  const bag = await McapIndexedReader.Initialize({ readable: new FileHandleReadable(file), decompressHandlers });
  const [topics, readers] = [{}, new Map()];
  for (const { id, topic, schemaId } of bag.channelsById.values()) {
    const { name, data } = bag.schemasById.get(schemaId);
    readers.set(id, new MessageReader(rosmsg.parse(Buffer.from(data).toString(), { ros2: true })));
    topics[topic] = { type: name, messages: [] };
  }
  for await (const { channelId, data, logTime } of bag.readMessages({ validateCrcs: true })) {
    const message = readers.get(channelId).readMessage(Uint8Array.from(data));
    topics[bag.channelsById.get(channelId).topic].messages.push({ ...message, logTime });
  }
  return { profile: bag.header.profile, topics };
}

describe('MCAP', () => {
  it('reads back with the official reader, message for message', async () => {
    const [path] = await exportMcap(journal, join(scratchDir(), 'mission.mcap'));
    const { profile, topics } = await readBag(path);
    expect(profile).toBe('ros2');
    expect(statSync(path).size).toBeLessThan(maps.reduce((cells, { grid }) => cells + grid.cells.length, 0) / 5);
    expect(topics['/map'].type).toBe('nav_msgs/msg/OccupancyGrid');

    expect(topics['/map'].messages).toHaveLength(maps.length);
    for (const [i, { info, data }] of topics['/map'].messages.entries()) {
      const { width, height, resolutionM, origin, cells } = maps[i].grid;
      const position = { x: origin.x, y: origin.y };
      expect(info).toMatchObject({ width, height, resolution: Math.fround(resolutionM), origin: { position } });
      expect(Buffer.from(data).equals(Buffer.from(cells))).toBe(true);
    }

    const transforms = topics['/tf'].messages.map(({ transforms: [first] }) => first);
    expect(transforms.map(({ transform }) => transform.translation)).toEqual(
      all('pose').map(({ x, y }) => ({ x, y, z: 0 })),
    );
    const [pose, { header, child_frame_id, transform }] = [all('pose')[10], transforms[10]];
    expect([header.frame_id, child_frame_id]).toEqual(['map', 'base_link']);
    expect(2 * Math.atan2(transform.rotation.z, transform.rotation.w)).toBeCloseTo(pose.yaw, 9);
    const stampMs = Date.parse(journal.started.startedAt) + pose.timeS * 1000;
    expect(header.stamp.sec * 1000 + header.stamp.nanosec / 1e6).toBe(stampMs);
    expect(topics['/tf'].messages[10].logTime).toBe(BigInt(stampMs) * 1_000_000n);

    expect(topics['/sortie/goal'].messages.map(({ pose }) => pose.position.x)).toEqual(all('goal').map(({ x }) => x));
    expect(topics['/sortie/frontiers'].messages.map(({ markers }) => markers[0].points.length)).toEqual(
      all('decision').map(({ candidates }) => candidates.length),
    );
    expect(topics['/sortie/route'].messages[0].poses).toHaveLength(all('decision')[0].route.length);
    expect(JSON.parse(topics['/sortie/events'].messages.at(-1).data)).toEqual(all('mission.ended')[0]);
  });

  it('thins the maps on request, and keeps the last', async () => {
    const [path] = await exportMcap(journal, join(scratchDir(), 'thin.mcap'), 1000);
    const widths = (await readBag(path)).topics['/map'].messages.map(({ info }) => info.width);
    expect(widths).toEqual([maps[0].grid.width, maps.at(-1).grid.width]);
  });
});

describe('a map', () => {
  const decision = all('decision')[3];
  it.each([
    ['at the end', {}, maps.at(-1)],
    ['at a time', { timeS: 10.5 }, maps.findLast(({ timeS }) => timeS <= 10.5)],
    ['at a decision', { decision: decision.n }, maps.findLast(({ seq }) => seq < decision.seq)],
  ])('%s loads equal to the one that the robot sent', (_when, moment, sent) => {
    const [yamlPath] = exportMap(journal, join(scratchDir(), 'map.yaml'), moment);
    expect(comparable(readMapFile(yamlPath).grid)).toEqual(comparable(sent.grid));
  });

  it.each([
    ['site', 'site'],
    ['site.pgm', 'site'],
    ['new/', 'new/map'],
    ['', 'map'],
  ])('written to "%s" is named %s', (out, stem) => {
    const dir = scratchDir();
    expect(exportMap(journal, join(dir, out), {})).toEqual([join(dir, `${stem}.yaml`), join(dir, `${stem}.pgm`)]);
  });
});

describe('CSV', () => {
  it('has a file a table and a line a row', async () => {
    const dir = join(scratchDir(), 'tables');
    await exportCsv(journal, dir);
    const lines = (name) =>
      readFileSync(join(dir, `${name}.csv`), 'utf8')
        .trimEnd()
        .split('\n');
    const candidates = all('decision').flatMap((decision) => decision.candidates);
    const counts = { decisions: 'decision', outcomes: 'outcome', poses: 'pose', progress: 'tick', commands: 'command' };
    for (const [name, type] of Object.entries(counts)) expect(lines(name)).toHaveLength(1 + all(type).length);
    expect(lines('artifacts').slice(1)).toEqual([expect.stringMatching(/^1,"'=1\+1 .*,confirmed,10,0,$/)]);
    expect(lines('utilities')).toHaveLength(1 + candidates.length);
    expect(lines('utilities')[0]).toBe(
      'decision,candidate,x,y,gain,path_m,utility,excluded,chosen,yaw,likely_gain,turn_rad,commitment,visits,tidying',
    );
    const { yaw, terms } = candidates[0];
    expect(lines('utilities')[1].split(',').slice(-6)).toEqual(
      [yaw, terms.likelyGain, terms.turnRad, '', '', ''].map(String),
    );
    const [columns, ...commands] = lines('commands').map((line) => line.split(','));
    const cell = (name, column) => commands.find((row) => row[3] === name)[columns.indexOf(column)];
    expect([cell('entropy', 'alpha'), cell('time-limit', 'duration_s')]).toEqual(['0.5', '600']);
    expect(lines('utilities')[1]).toContain(`1,0,${candidates[0].x},${candidates[0].y},${candidates[0].gain},`);
  });

  it('writes nothing if one of its files exists', async () => {
    const dir = scratchDir();
    writeFileSync(join(dir, 'poses.csv'), 'mine');
    await expect(exportCsv(journal, dir)).rejects.toThrow(/poses.csv: already exists/);
    expect([readdirSync(dir), readFileSync(join(dir, 'poses.csv'), 'utf8')]).toEqual([['poses.csv'], 'mine']);
  });
});

describe('a copy of the journal', () => {
  const spoilt = (sql) => {
    const path = join(scratchDir(), 'spoilt.db');
    copyFileSync(sample.path, path);
    tamper(path, sql);
    return JournalReader.open(path);
  };

  it('has the same head, and its reading tables rebuilt', async () => {
    const dir = scratchDir();
    const [path] = await exportJournal(spoilt('DELETE FROM decisions; DROP TABLE outcomes'), join(dir, 'copy.db'));
    expect(await verifyJournal(path, { head: sample.summary.head })).toMatchObject({ ok: true });
    expect(readdirSync(dir)).toEqual(['copy.db']);
  });

  it('is refused where the chain is broken, so that a copy cannot hide a lost tail', async () => {
    const copy = async () => exportJournal(spoilt('DELETE FROM events WHERE seq > 50'), join(scratchDir(), 'copy.db'));
    await expect(copy()).rejects.toThrow(/event 51: the last events are missing/);
  });
});

describe('sortie export', () => {
  it('writes one table to a .csv file', async () => {
    const out = join(scratchDir(), 'goals.csv');
    const { stdout } = await sortie([
      'export',
      sample.path,
      '--format',
      'csv',
      '--table',
      'outcomes',
      '--out',
      out,
      '--json',
    ]);
    expect(JSON.parse(stdout)).toEqual({ files: [out] });
    expect(readFileSync(out, 'utf8')).toMatch(/^seq,time_s,goal_id,status/);
  });

  it.each([
    [['--format', 'mcap', '--out', sample.path], /already exists/],
    [['--format', 'csv', '--at', '5m', '--out', 'x'], /--at goes with --format map/],
  ])('refuses %j', async (args, message) => {
    const result = await sortie(['export', sample.path, ...args], scratchDir());
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});
