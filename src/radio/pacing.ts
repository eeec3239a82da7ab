import { MOST_SLICE_BYTES } from './messages.ts';

/** A slice should take about this long: a command may wait behind one, and a cut wastes one. */
const SLICE_S = 0.6;
const FEWEST_SLICE_BYTES = 1024;
const FIRST_SLICE_BYTES = 4096;
const PROBE_EVERY_S = { least: 0.7, most: 5 };
const ROUND_TRIPS_KEPT = 8;
/** In mission time, so that a simulation at speed does not take the pause for a loss of contact. */
const IDLE_S = 1;
export const SHORTEST_PAUSE_S = 0.025;

const within = (least: number, value: number, most: number) => Math.max(least, Math.min(value, most));

/** Learns how fast the link and the mission are, and so how much to ask for and when. */
export class Pacing {
  sliceBytes = FIRST_SLICE_BYTES;
  idleS = IDLE_S;
  private roundTripsS: number[] = [];
  private mark: { atS: number; missionS: number } | null = null;

  get probeEveryS(): number {
    return within(PROBE_EVERY_S.least, 2 * this.roundTripS, PROBE_EVERY_S.most);
  }

  /** When an exchange that carries so many bytes beyond a probe's is late. */
  overdueS(loadBytes: number): number {
    return this.probeEveryS + (2 * SLICE_S * loadBytes) / this.sliceBytes;
  }

  noteAnswer(tookS: number, sliceBytes: number): void {
    if (sliceBytes <= FEWEST_SLICE_BYTES) this.roundTripsS = [...this.roundTripsS, tookS].slice(-ROUND_TRIPS_KEPT);
    const spentS = Math.max(tookS - this.roundTripS, 0.001);
    // A short slice that came in time says nothing of how much more would have.
    if (sliceBytes === 0 || (sliceBytes < this.sliceBytes && spentS < SLICE_S)) return;
    const most = Math.min(2 * this.sliceBytes, MOST_SLICE_BYTES);
    this.sliceBytes = Math.round(within(FEWEST_SLICE_BYTES, (sliceBytes * SLICE_S) / spentS, most));
  }

  /** A call with a load was lost, or overtaken. */
  noteLoss(): void {
    this.sliceBytes = Math.round(within(FEWEST_SLICE_BYTES, this.sliceBytes / 2, FIRST_SLICE_BYTES));
  }

  noteMissionTime(missionS: number, atS: number): void {
    const { mark } = this;
    if (mark && Math.abs(atS - mark.atS) < IDLE_S / 2) return;
    const speed = mark ? (missionS - mark.missionS) / (atS - mark.atS) : 1;
    this.idleS = Math.max(SHORTEST_PAUSE_S, IDLE_S / Math.max(1, Math.round(speed)));
    this.mark = { atS, missionS };
  }

  /** The least of the latest, since any one may have sat out a cut. */
  private get roundTripS(): number {
    return this.roundTripsS.length > 0 ? Math.min(...this.roundTripsS) : 0;
  }
}
