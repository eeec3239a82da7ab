import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as settled } from 'node:timers/promises';
import { NEVER, Subject } from 'rxjs';
import { Random } from '../../src/grid/random.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { Airwaves } from '../../src/radio/airwaves.ts';
import { VirtualClock } from '../../src/radio/clock.ts';
import { Follower } from '../../src/radio/follower.ts';
import { Silence } from '../../src/radio/link.ts';
import { Responder } from '../../src/radio/responder.ts';
import { resumeMission, startMission } from '../../src/runner/launch.ts';
import { missionSchema } from '../../src/settings/settings.ts';

const SETTINGS = missionSchema.parse({ duration: '10h', sim: { world: 'urban' } });

export function rowsOf(path) {
  if (!existsSync(path)) return [];
  const journal = JournalReader.open(path);
  try {
    return [...journal.rows({}, true)];
  } finally {
    journal.close();
  }
}

function puppet() {
  const [time$, map$, pose$, link$, detection$] = Array.from({ length: 5 }, () => new Subject());
  const ignore = async () => {};
  const idle = { report$: NEVER, command$: NEVER, fault$: NEVER, start: ignore, navigate: ignore, cancel: ignore };
  return { time$, map$, pose$, link$, detection$, ...idle, close: ignore };
}

/** A real mission and a real base, with their files, on a virtual clock and a radio that the test works by hand. */
export class Rig {
  clock = new VirtualClock(1000);
  air = new Airwaves();
  kbps = 100;
  up = true;
  role = 'operator';
  /** Stands between the air and the robot. */
  tamper = (call, answer) => answer(call);
  onEvent = (_event) => {};
  follower = null;
  run = null;
  private lives = 0;
  private readonly random = new Random(1);

  constructor(private readonly dir) {
    this.robotDir = this.newDir();
    this.baseDir = this.newDir();
    this.startRobot();
    this.startBase();
  }

  get robotPath() {
    return join(this.robotDir, 'robot.db');
  }
  get copyPath() {
    return join(this.baseDir, 'red.db');
  }
  get held() {
    return this.follower.holdings;
  }

  /** Paused, so that nothing is decided and the journal holds what the test puts there. */
  startRobot() {
    this.robot = puppet();
    this.robotS = 0;
    const options = { robot: this.robot, paused: true, inline: true, onEvent: (event) => this.onEvent(event) };
    const journalPath = this.robotPath;
    this.run = existsSync(journalPath)
      ? resumeMission(journalPath, options)
      : startMission(SETTINGS, { ...options, journalPath });
    this.robot.link$.next({ up: true });
    this.reader = JournalReader.open(journalPath);
    this.responder = new Responder(this.reader, this.run);
  }

  startBase() {
    const link = this.air.linkTo((call) => this.tamper(call, (bytes) => this.answer(bytes)));
    this.follower = new Follower({ name: 'red', address: 'test', dir: this.baseDir }, link, this.clock);
    void this.follower.follow();
  }

  async answer(call) {
    if (!this.run) throw new Silence('no answer');
    this.run.flush();
    return this.responder.answer(call, this.role);
  }

  /** What comes next has only the files as they are at this instant, without any orderly close. */
  async killRobot() {
    this.robotDir = this.crashImage(this.robotDir, 'robot.db');
    await this.closeRobot();
  }

  killBase() {
    this.baseDir = this.crashImage(this.baseDir, 'red.db', 'red.outbox');
    this.follower.close();
    this.follower = null;
  }

  /** A square map of noise, which takes most of a byte a cell. */
  showMap(side) {
    const cells = Int8Array.from({ length: side * side }, () => Math.floor(101 * this.random.next()));
    this.robot.map$.next({
      grid: { width: side, height: side, resolutionM: 0.1, origin: { x: 0, y: 0, yaw: 0 }, cells },
    });
  }

  async step(stepS = 0.25) {
    if (this.run) {
      this.robotS += stepS;
      this.robot.time$.next(this.robotS);
      this.robot.pose$.next({ x: 1, y: 1, yaw: 0 });
    }
    this.air.carry(this.up ? (stepS * 1000 * this.kbps) / 8 : 0);
    this.clock.advanceTo(this.clock.nowS() + stepS);
    await settled();
  }

  async pass(seconds, stepS = 0.25) {
    for (let i = 0; i < seconds / stepS; i++) await this.step(stepS);
  }

  /** Returns how long it took. */
  async until(holds, stepS = 0.25, limitS = 300) {
    let steps = 0;
    for (; !holds(); steps++) {
      if (steps * stepS > limitS)
        throw new Error(`still not so after ${limitS} s: ${holds}; ${this.follower?.problem?.text}`);
      await this.step(stepS);
    }
    return steps * stepS;
  }

  async close() {
    this.follower?.close();
    await this.closeRobot();
  }

  private async closeRobot() {
    const { run } = this;
    this.run = null;
    await run?.close();
    this.reader.close();
  }

  private newDir() {
    const dir = join(this.dir, String(this.lives++));
    mkdirSync(dir);
    return dir;
  }

  private crashImage(from, ...names) {
    const to = this.newDir();
    for (const file of names.flatMap((name) => [name, `${name}-wal`])) {
      if (existsSync(join(from, file))) copyFileSync(join(from, file), join(to, file));
    }
    return to;
  }
}
