import { mkdirSync } from 'node:fs';
import { setImmediate as settled } from 'node:timers/promises';
import { rounded } from '../grid/geometry.ts';
import { JournalReader } from '../journal/reader.ts';
import type { MissionRun } from '../runner/mission-run.ts';
import type { SimRadio } from '../settings/sim-settings.ts';
import type { SimRobot } from '../sim/sim-robot.ts';
import { STEP_S } from '../sim/simulator.ts';
import { Airwaves } from './airwaves.ts';
import { VirtualClock } from './clock.ts';
import { Follower } from './follower.ts';
import type { RadioReport } from './radio-report.ts';
import { Responder } from './responder.ts';

/** A robot that ends within reach is listened to for at most this much longer. */
const LONGEST_CATCH_UP_S = 3600;

/** A base that follows a simulated mission over `sim.radio` on the mission's own clock. */
export class SimulatedBase {
  private readonly journal: JournalReader;
  private readonly follower: Follower;
  private readonly clock: VirtualClock;
  private readonly air = new Airwaves();
  private readonly steps = { all: 0, inReach: 0 };

  constructor(
    run: MissionRun,
    robot: SimRobot,
    private readonly radio: SimRadio,
    private readonly inReach: () => boolean,
  ) {
    if (!run.journalPath) throw new Error('a radio needs a mission that keeps a journal');
    const { simulator } = robot;
    this.journal = JournalReader.open(run.journalPath);
    this.clock = new VirtualClock(simulator.timeS);
    const responder = new Responder(this.journal, run);
    const link = this.air.linkTo((call) => {
      // What is committed must not depend on the wall's clock.
      run.flush();
      return responder.answer(call, 'operator');
    });
    const dir = `${run.journalPath.replace(/\.db$/, '')}-base-${this.journal.started.missionId.slice(0, 8)}`;
    mkdirSync(dir, { recursive: true });
    this.follower = new Follower({ name: 'robot', address: 'sim.radio', dir }, link, this.clock);
    void this.follower.follow();
    robot.time$.subscribe(() => {
      this.steps.all++;
      if (this.inReach()) this.steps.inReach++;
      if (this.step()) robot.holdClock(settled());
    });
  }

  /** Once the mission has ended: lets the base fetch the rest if it can, and closes it. */
  async finish(): Promise<RadioReport> {
    const { copy, hearsay } = this.follower.holdings;
    const { seq } = this.journal.end;
    let catchUpS = 0;
    for (; this.inReach() && copy.end.seq < seq && catchUpS < LONGEST_CATCH_UP_S; catchUpS += STEP_S) {
      if (this.step()) await settled();
    }
    const tick = this.journal.last('tick', copy.end.seq);
    this.close();
    return {
      inReach: rounded(this.steps.inReach / Math.max(1, this.steps.all), 3),
      bytes: Math.round(this.air.sentBytes),
      lastHeardS: hearsay.last?.bulletin.timeS ?? null,
      artifacts: hearsay.artifacts.length,
      areaM2: tick?.areaM2 ?? 0,
      coverage: tick?.truth?.coverage ?? 0,
      events: copy.end.seq,
      complete: copy.ended,
      catchUpS,
      copy: copy.path,
    };
  }

  close(): void {
    this.follower.close();
    this.journal.close();
  }

  /** Returns whether the base has something to do. */
  private step(): boolean {
    const arrived = this.air.carry(this.inReach() ? (STEP_S * 1000 * this.radio.kbps) / 8 : 0);
    return this.clock.advanceTo(this.clock.nowS() + STEP_S) || arrived;
  }
}
