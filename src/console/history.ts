import type { Told } from '../audit/team/joined-artifacts.ts';
import { distanceM } from '../grid/geometry.ts';
import type { JournalReader } from '../journal/reader.ts';
import { EVENT_SCHEMAS, type EventOf, isEventType, type RecordedEvent } from '../mission/events.ts';
import { Narrator } from './feed.ts';
import type { FeedEntry, HistoryPart, Measures, Sample, TrailPoint } from './protocol.ts';

/** Past these, every other point goes and the spacing doubles, so that a long mission costs no more to show. */
const MOST_TRAIL_POINTS = 12_000;
const MOST_SAMPLES = 4000;

const SHOWN_TYPES = Object.keys(EVENT_SCHEMAS)
  .filter(isEventType)
  .filter((type) => type !== 'map' && type !== 'request' && type !== 'routes');

const everyOther = <Item>(items: Item[]) => items.filter((_, index) => index % 2 === 0);
const after = <Item extends { seq: number }>(items: Item[], seq: number) =>
  items.slice(items.findLastIndex((item) => item.seq <= seq) + 1);

/** What a page shows of the past: the trail, the charts' samples and the feed. */
export class History {
  lastSeq = 0;
  map: EventOf<'map'> | null = null;
  decision: EventOf<'decision'> | null = null;
  measures: Measures | null = null;
  readonly resumes: EventOf<'mission.resumed'>[] = [];
  /** The news that told of teammates' artifacts. */
  readonly told: (Told & { timeS: number })[] = [];
  private readonly narrator = new Narrator();
  private trail: TrailPoint[] = [];
  private samples: Sample[] = [];
  private readonly feed: FeedEntry[] = [];
  private trailSpacingM = 0.2;
  private ticksPerSample = 1;
  private ticks = 0;

  add(event: RecordedEvent): void {
    const { seq, timeS } = event;
    this.lastSeq = seq;
    if (event.type === 'map') this.map = event;
    if (event.type === 'decision') this.decision = event;
    if (event.type === 'mission.resumed') this.resumes.push(event);
    if (event.type === 'news' && event.artifacts.length > 0)
      this.told.push({ name: event.from, artifacts: event.artifacts, timeS });
    if (event.type === 'pose') this.addPose(event);
    if (event.type === 'tick') this.addTick(event);
    const line = this.narrator.lineFor(event, this.measures);
    if (line) this.feed.push({ seq, timeS, ...line });
  }

  /** Adds what a journal holds beyond `lastSeq`, without reading what no page shows. */
  catchUp(journal: JournalReader): void {
    const untilSeq = journal.end.seq;
    if (untilSeq <= this.lastSeq) return;
    for (const event of journal.events({ afterSeq: this.lastSeq, untilSeq, types: SHOWN_TYPES, winnersOnly: true })) {
      this.add(event);
    }
    this.lastSeq = untilSeq;
    this.map = journal.last('map', untilSeq);
    this.decision = journal.last('decision', untilSeq);
  }

  since(seq: number): HistoryPart {
    const { lastSeq, trail, samples, feed } = this;
    return { lastSeq, trail: after(trail, seq), samples: after(samples, seq), feed: after(feed, seq) };
  }

  measuresAt(timeS: number): Measures | null {
    return this.samples.findLast((sample) => sample.timeS <= timeS) ?? null;
  }

  seqOfDecision(n: number): number | undefined {
    return this.feed.findLast((entry) => entry.decision === n)?.seq;
  }

  private addPose({ seq, timeS, x, y }: EventOf<'pose'>): void {
    const last = this.trail.at(-1);
    if (last && distanceM(last, { x, y }) < this.trailSpacingM) return;
    if (this.trail.push({ seq, timeS, x, y }) <= MOST_TRAIL_POINTS) return;
    this.trail = everyOther(this.trail);
    this.trailSpacingM *= 2;
  }

  private addTick({ seq, timeS, areaM2, informationNats, searchedM2, truth }: EventOf<'tick'>): void {
    this.measures = { areaM2, informationNats, searchedM2, truth };
    if (this.ticks++ % this.ticksPerSample !== 0) return;
    if (this.samples.push({ seq, timeS, ...this.measures }) <= MOST_SAMPLES) return;
    this.samples = everyOther(this.samples);
    this.ticksPerSample *= 2;
  }
}
