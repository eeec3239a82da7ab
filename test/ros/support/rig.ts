import { interval } from 'rxjs';
import { Random } from '../../../src/grid/random.ts';
import { RosRobot } from '../../../src/ros/ros-robot.ts';
import { settingsSchema } from '../../../src/settings/settings.ts';
import { quirksSchema } from '../../../src/sim/bridge/quirks.ts';
import { SimBridge } from '../../../src/sim/bridge/sim-bridge.ts';
import { Simulator, STEP_S } from '../../../src/sim/simulator.ts';
import { SOLID, solidify } from '../../../src/sim/world.ts';
import { VirtualTime } from './virtual-time.ts';

export const START = { x: 1.1, y: 1.1, yaw: 0.5 };
const BODY = { robot: { radius: 0.2 }, sensor: { range: 2.5, beams: 90 } };

/** Three rooms in 9 m × 4 m, with seeded doors. */
function tinyWorld(seed = 1) {
  const [width, height] = [45, 20];
  const random = new Random(seed);
  const cells = new Int8Array(width * height);
  for (const col of [15, 30]) {
    const door = 1 + random.below(height - 8);
    for (let row = 0; row < height; row++) if (row < door || row > door + 6) cells[row * width + col] = SOLID;
  }
  const grid = solidify({ width, height, resolutionM: 0.2, origin: { x: 0, y: 0, yaw: 0 }, cells });
  return { grid, start: START, warnings: [] };
}

export function tinySimulator(seed = 1, sim = {}, robot = BODY.robot, mission = {}) {
  const settings = settingsSchema.parse({ ...BODY, ...mission, robot, seed, sim: { world: 'urban', ...sim } });
  return { settings, simulator: new Simulator(tinyWorld(seed), settings) };
}

/** The address is never dialled: a rig's connections are in memory. */
export const rosMission = (ros = {}, rest = {}) =>
  settingsSchema.parse({ ...BODY, ...rest, ros: { url: 'ws://rig.invalid', ...ros } });

/** A simulated robot behind the simulated bridge, on virtual time and an in-memory network. */
export class Rig {
  readonly time = new VirtualTime();
  readonly simulator: Simulator;
  readonly bridge: SimBridge;
  /** Each message that a client has sent, with the number of its connection. */
  readonly sent = [];
  onSend = (_message) => {};
  /** Return false to lose a frame on its way to the client. */
  onFrame = (_frame) => true;
  private connections = 0;
  private readonly latencyMs: number;

  constructor({
    dialect = 'ros1',
    quirks = {},
    faults = [],
    seed = 1,
    sim = {},
    robot = BODY.robot,
    latencyMs = 10,
    mission = {},
  } = {}) {
    const { settings, simulator } = tinySimulator(seed, sim, robot, mission);
    this.simulator = simulator;
    this.latencyMs = latencyMs;
    const options = { dialect, quirks: quirksSchema.parse(quirks), faults, scheduler: this.time };
    this.bridge = new SimBridge(simulator, settings, options);
    interval(STEP_S * 1000, this.time).subscribe(() => this.bridge.step());
  }

  readonly dial = (events, isAlive = () => true) => {
    const { bridge } = this;
    const connection = ++this.connections;
    const later = (work) => this.time.schedule(work, this.latencyMs);
    let open = true;
    let server;
    const toClient = (work) => later(() => open && isAlive() && work());
    const toServer = (work) => isAlive() && later(() => bridge.whenAwake(work));
    const close = () => {
      open = false;
      later(() => bridge.whenAwake(() => server?.closed()));
    };
    const cut = () => {
      server?.closed();
      server = undefined;
      toClient(() => events.closed('the connection was cut'));
    };
    const send = (frame) =>
      this.onFrame(frame) && toClient(() => events.frame(typeof frame === 'string' ? frame : frame.slice().buffer));
    toServer(() => {
      if (bridge.refusing) return cut();
      server = bridge.connect({ send, cut, isBehind: () => false });
      toClient(events.open);
    });
    return {
      bytesRead: 0,
      send: (text) => {
        if (!isAlive()) return;
        const message = { ...JSON.parse(text), connection };
        this.sent.push(message);
        this.onSend(message);
        toServer(() => server?.receive(text));
      },
      ping: () => toServer(() => server && toClient(events.pong)),
      close,
      abort: close,
    };
  };

  get surroundings() {
    return { dial: this.dial, scheduler: this.time };
  }

  /** A RosRobot in a process of its own: after `kill`, nothing passes between it and the bridge. */
  robot(settings) {
    let alive = true;
    const robot = new RosRobot(settings, 'test', {
      dial: (events) => this.dial(events, () => alive),
      scheduler: this.time,
    });
    const kill = () => {
      alive = false;
    };
    return { robot, kill };
  }

  /** Starts a RosRobot, and keeps all that it says. */
  watch(ros = {}, mission = {}) {
    const { robot, kill } = this.robot(rosMission(ros, mission));
    const kept = (value$) => {
      const list = [];
      value$.subscribe((value) => list.push(value.grid ? structuredClone(value) : value));
      return list;
    };
    const heard = {
      times: kept(robot.time$),
      maps: kept(robot.map$),
      poses: kept(robot.pose$),
      links: kept(robot.link$),
      reports: kept(robot.report$),
      commands: kept(robot.command$),
      faults: kept(robot.fault$),
      takeovers: kept(robot.takeover$),
      symptoms: kept(robot.symptom$),
      detections: kept(robot.detection$),
      batteries: kept(robot.battery$),
    };
    robot.start();
    return { robot, kill, ...heard };
  }

  /** A bare client, for speaking the protocol by hand. */
  async client() {
    const frames = [];
    const ignore = () => {};
    const frame = (data) => frames.push(typeof data === 'string' ? JSON.parse(data) : data);
    const socket = this.dial({ open: ignore, pong: ignore, closed: ignore, frame });
    await this.time.run(0.05);
    return { frames, send: (message) => socket.send(JSON.stringify(message)), close: socket.close };
  }
}

export const isGoal = ({ op, topic, service }) =>
  (op === 'call_service' && service.endsWith('navigate_to_pose/_action/send_goal')) ||
  (op === 'publish' && topic.endsWith('move_base/goal'));

/** The mission's number for the goal in a message that `isGoal`. */
export const goalIdOf = ({ msg, args }) =>
  msg ? Number(msg.goal_id.id.split('-').at(-1)) : Buffer.from(args.goal_id.uuid).readUInt32BE(12);
