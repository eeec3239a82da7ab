// A simulated robot in a large, mostly mapped building, served by a process of its own, with TF at 100 Hz.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { settingsSchema } from '../../src/settings/settings.ts';
import { quirksSchema } from '../../src/sim/bridge/quirks.ts';
import { serveBridge } from '../../src/sim/bridge/server.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { SOLID } from '../../src/sim/world.ts';

const SELF = fileURLToPath(import.meta.url);
const ROOM_CELLS = 160;
const TF_PERIOD_MS = 10;

/** The same clock in every process of this machine. */
export const machineMs = () => Number(process.hrtime.bigint() / 1000n) / 1000;

/** The child says `driving` when it takes a goal, and `stoppedAtMs` when a cancel of one arrives. */
export async function startLargeRobot(options: { side: number; dialect: string; mapPeriod?: number; speed?: number }) {
  const child = fork(SELF, [JSON.stringify(options)]);
  const [{ url }] = await once(child, 'message');
  return { url, child };
}

/** Rooms of 8 m with a door in each wall. One in four has not been seen. */
function building(side: number) {
  const geometry = { width: side, height: side, resolutionM: 0.05, origin: { x: 0, y: 0, yaw: 0 } };
  const [world, known] = [new Int8Array(side * side), new Int8Array(side * side)];
  const isWall = (across, along) => across % ROOM_CELLS < 3 && Math.abs((along % ROOM_CELLS) - ROOM_CELLS / 2) > 15;
  for (let cell = 0; cell < world.length; cell++) {
    const [col, row] = [cell % side, Math.floor(cell / side)];
    const border = Math.min(col, row, side - 1 - col, side - 1 - row) < 3;
    world[cell] = border || isWall(col, row) || isWall(row, col) ? SOLID : 0;
    const unseen = Math.floor(col / ROOM_CELLS) % 2 === 1 && Math.floor(row / ROOM_CELLS) % 2 === 1;
    known[cell] = unseen && !border ? -1 : world[cell];
  }
  return { grid: { ...geometry, cells: world }, map: { ...geometry, cells: known } };
}

async function serve({ side, dialect, mapPeriod = 1, speed = 1 }) {
  const settings = settingsSchema.parse({ robot: { speed }, sim: { world: 'urban', mapper: 'trinary', mapPeriod } });
  const { grid, map } = building(side);
  const pose = { x: 52, y: 52, yaw: 0 };
  const simulator = new Simulator({ grid, start: pose, warnings: [] }, settings, { timeS: 0, pose, map });
  const [navigate, cancel] = [simulator.navigate.bind(simulator), simulator.requestCancel.bind(simulator)];
  simulator.navigate = (goal) => {
    navigate(goal);
    process.send({ driving: true });
  };
  simulator.requestCancel = () => {
    if (simulator.goal) process.send({ stoppedAtMs: machineMs() });
    cancel();
  };
  const { url, bridge } = await serveBridge(simulator, settings, {
    dialect,
    port: 0,
    speed: 1,
    quirks: quirksSchema.parse({}),
    faults: [],
  });

  // The simulator moves four times a second. In between, its odometry is sent again under new stamps.
  let odometry;
  bridge.graph.subscribe('/tf', undefined, {
    raw: false,
    deliver: (message) => {
      odometry = message;
    },
  });
  setInterval(() => {
    if (!odometry) return;
    const { stamp } = odometry.transforms[0].header;
    stamp[dialect === 'ros1' ? 'nsecs' : 'nanosec']++;
    bridge.graph.publish('/tf', odometry);
  }, TF_PERIOD_MS);
  process.on('disconnect', () => process.exit());
  process.send({ url });
}

if (process.argv[1] === SELF) await serve(JSON.parse(process.argv[2]));
