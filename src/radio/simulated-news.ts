import { setMaxListeners } from 'node:events';
import { setImmediate as settled } from 'node:timers/promises';
import type { SimRadio } from '../settings/sim-settings.ts';
import { pairReach } from '../sim/radio.ts';
import type { SimClock } from '../sim/sim-clock.ts';
import { type Simulator, STEP_S } from '../sim/simulator.ts';
import type { World } from '../sim/world.ts';
import { Airwaves } from './airwaves.ts';
import type { VirtualClock } from './clock.ts';
import { carryNews } from './courier.ts';
import { answerNews } from './news-messages.ts';
import { type NewsCarrier, NewsStore } from './news-store.ts';

export interface Station {
  news: NewsCarrier;
  simulator: Simulator;
  reachesBase(): boolean;
}

/** Carries a simulated team's news on its own clock: at once without `sim.radio`, and else as real robots do. */
export class SimulatedNews {
  readonly base: NewsStore;
  /** Each pair has a channel of its own. */
  private readonly channels: { air: Airwaves; reaches(): boolean; isUp: boolean }[] = [];
  private readonly closing = new AbortController();

  constructor(
    private readonly stations: readonly Station[],
    { world, clock: simClock }: { world: World; clock: SimClock },
    private readonly clock: VirtualClock,
    private readonly radio?: SimRadio,
  ) {
    this.base = new NewsStore(() => clock.nowS());
    setMaxListeners(0, this.closing.signal);
    if (radio?.range) this.connect(world, radio.range);
    simClock.time$.subscribe((timeS) => {
      if (this.step(timeS)) simClock.hold(settled());
    });
  }

  /** With what HTTP would add. Null for a perfect radio, which sends no bytes. */
  get sentBytes(): number | null {
    return this.radio ? Math.round(this.channels.reduce((sum, { air }) => sum + air.sentBytes, 0)) : null;
  }

  close(): void {
    this.closing.abort();
  }

  private connect(world: World, rangeM: number): void {
    const { stations, clock, closing } = this;
    const newReach = pairReach(world.grid, rangeM);
    const peer = ({ news }: Station, reaches: () => boolean) => {
      const air = new Airwaves();
      this.channels.push({ air, reaches, isUp: reaches() });
      return { link: air.linkTo(async (call) => answerNews(news, call)) };
    };
    for (const [i, station] of stations.entries()) {
      const own = station.simulator;
      const peers = stations.slice(i + 1).map((other) => {
        const [reach, { simulator }] = [newReach(), other];
        return peer(other, () => !own.isLost && !simulator.isLost && reach(own.pose, simulator.pose));
      });
      carryNews(station.news, peers, clock, closing.signal);
      carryNews(this.base, [peer(station, station.reachesBase)], clock, closing.signal);
    }
  }

  /** Returns whether a courier has something to do. */
  private step(timeS: number): boolean {
    const isDue = this.clock.advanceTo(timeS);
    const onTheSecond = Number.isInteger(timeS);
    if (!this.radio && onTheSecond) this.passAtOnce();
    let arrived = false;
    for (const channel of this.channels) {
      if (onTheSecond) channel.isUp = channel.reaches();
      arrived = channel.air.carry(channel.isUp ? (STEP_S * 1000 * (this.radio?.kbps ?? 0)) / 8 : 0) || arrived;
    }
    return isDue || arrived;
  }

  private passAtOnce(): void {
    const { base } = this;
    const heard = this.stations.filter(({ simulator }) => !simulator.isLost);
    for (const { news } of heard) base.take(news.since(base.held()));
    for (const { news } of heard) news.take(base.since(news.held()));
  }
}
