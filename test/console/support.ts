import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { NEVER, Subject } from 'rxjs';
import { expect, onTestFinished } from 'vitest';
import { liveSubject } from '../../src/console/live-subject.ts';
import { replaySubject } from '../../src/console/replay-subject.ts';
import { serveConsole } from '../../src/console/server.ts';
import { toWorld } from '../../src/grid/grid.ts';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { startMission } from '../../src/runner/launch.ts';
import { readMissionFile } from '../../src/settings/mission-file.ts';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { scratchDir } from '../support/cli.ts';

export const TOKENS = { token: 'operator-token-1', viewToken: 'viewer-token-12' };

/** Polls until the assertion holds. The limit only catches a hang. */
export const eventually = (read) => expect.poll(read, { timeout: 90_000, interval: 50 });

/** Rooms of 6 m by 6 m, 8 across and 4 up, with a door in the middle of every wall. */
function rooms() {
  const [width, height] = [240, 120];
  const cells = Int8Array.from({ length: width * height }, (_, cell) => {
    const [col, row] = [(cell % width) % 30, Math.floor(cell / width) % 30];
    const inDoor = (along) => along > 10 && along < 20;
    return (col === 0 && !inDoor(row)) || (row === 0 && !inDoor(col)) ? 100 : 0;
  });
  return { width, height, resolutionM: 0.2, origin: { x: -12, y: -6, yaw: 0 }, cells };
}

/** A mission that starts at (3, 3) and takes several minutes of mission time. */
export function writeMission(dir) {
  writeMapFiles(rooms(), join(dir, 'rooms.yaml'));
  const path = join(dir, 'mission.yaml');
  const sim = { map: 'rooms.yaml', start: [3, 3], mapper: 'trinary' };
  writeFileSync(path, JSON.stringify({ name: 'rooms', entropy: { alpha: 2 }, sensor: { range: 4, beams: 180 }, sim }));
  return path;
}

export function journalEvents(path, types?) {
  const journal = JournalReader.open(path);
  try {
    return [...journal.events({ types })];
  } finally {
    journal.close();
  }
}

export async function serve(subject, options = {}) {
  const served = await serveConsole(subject, { host: '127.0.0.1', port: 0, ...options });
  onTestFinished(() => served.close());
  return served;
}

export const serveReplay = (journalPath) => serve(replaySubject(journalPath));

/** A mission with its console, both closed when the test ends. */
export async function liveMission({
  set = [],
  speed = 2,
  robot = undefined,
  access = {},
  supervised = false,
  paused = false,
} = {}) {
  const dir = scratchDir();
  const journalPath = join(dir, 'journal.db');
  const run = startMission(readMissionFile(writeMission(dir), set), {
    journalPath,
    speed,
    robot,
    supervised,
    paused,
    inline: true,
  });
  onTestFinished(() => run.close());
  const served = await serve(liveSubject(run), access);
  return {
    run,
    served,
    url: served.url,
    journalPath,
    events: (...types) => journalEvents(journalPath, types),
    commands: () => journalEvents(journalPath, ['command']).map(({ source, command }) => ({ source, ...command })),
  };
}

/** A finished mission's journal, with a loss of link at 20 s and a change of α at 40 s. */
export async function recordMission(dir) {
  const journalPath = join(dir, 'recorded.db');
  const set = ['duration=150', 'returnHome=false', 'schedule=[{at: 40, alpha: 5}]'];
  const settings = readMissionFile(writeMission(dir), set);
  const robot = new SimRobot(Simulator.create(settings), 'max');
  const run = startMission(settings, {
    journalPath,
    robot,
    inline: true,
    onEvent(event) {
      if (event.type === 'tick' && event.timeS === 20) robot.link$.next({ up: false, detail: 'radio' });
      if (event.type === 'tick' && event.timeS === 23) robot.link$.next({ up: true });
    },
  });
  await run.finished;
  await run.close();
  return journalPath;
}

/** A robot that does only what the test makes it do. It never answers a goal or a cancel. */
export function puppet() {
  const [time$, map$, pose$, link$, report$, symptom$, battery$, detection$] = Array.from(
    { length: 8 },
    () => new Subject(),
  );
  const ignore = async () => {};
  return {
    time$,
    map$,
    pose$,
    link$,
    report$,
    symptom$,
    battery$,
    detection$,
    command$: NEVER,
    fault$: NEVER,
    start: ignore,
    navigate: ignore,
    cancel: ignore,
    close: ignore,
  };
}

/** Free ground with a block of wall in the corner at the origin, and the robot in the middle. */
export function show(robot, geometry) {
  const { width, height } = geometry;
  const cells = Int8Array.from({ length: width * height }, (_, i) => (i % width < 20 && i / width < 20 ? 100 : 0));
  robot.link$.next({ up: true });
  robot.map$.next({ grid: { ...geometry, cells } });
  robot.pose$.next({ ...toWorld(geometry, width / 2, height / 2), yaw: 0 });
}

export const SQUARE = { width: 100, height: 100, resolutionM: 0.1, origin: { x: 0, y: 0, yaw: 0 } };

/** Calls the API: a POST if there is a body. */
export async function call(url, path, body?, headers = {}) {
  const response = await fetch(`${url}api/${path}`, {
    ...(body !== undefined && { method: 'POST', body: typeof body === 'string' ? body : JSON.stringify(body) }),
    headers: { 'content-type': 'application/json', ...headers },
  });
  return { status: response.status, body: await response.json() };
}

export async function fetchMap(url, query = '') {
  const response = await fetch(`${url}api/map${query}`);
  return {
    ...JSON.parse(response.headers.get('x-sortie-map')),
    cells: new Int8Array(gunzipSync(await response.arrayBuffer())),
  };
}
