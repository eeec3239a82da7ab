import { quoted } from '../input/text.ts';
import { JournalReader } from '../journal/reader.ts';
import type { RecordedEvent } from '../mission/events.ts';
import type { News } from '../mission/news.ts';
import { listensTo } from '../mission/state/team-facts.ts';
import { MAX_TEAM } from '../planner/team/ground.ts';
import type { MissionRun } from '../runner/mission-run.ts';
import type { MemberSettings } from '../settings/member-settings.ts';
import type { Clock } from './clock.ts';
import { DECLINED, type Held, MOST_STREAMS, type NewsCarrier, NewsStore, streamKey } from './news-store.ts';

/** The news that a robot carries: what is durable in its journal, and what it hears after its mission's end. */
export class RobotNews implements NewsCarrier {
  private readonly store = new NewsStore(() => this.nowS());
  /** Sources that the mission will not listen to. They are told as held, so that nobody sends them again. */
  private readonly declined = new Map<string, Held>();
  /** A resumed mission's journal is read at the first call, so that its cancel does not wait for that. */
  private unreadPath: string | undefined;
  private endedAtS: number | null = null;

  constructor(
    private readonly run: MissionRun,
    private readonly member: MemberSettings,
    private readonly clock: Clock,
    private readonly warn?: (warning: string) => void,
  ) {
    this.unreadPath = run.fold.state.timeS > 0 ? run.journalPath : undefined;
    run.event$.subscribe({
      next: (event) => this.unreadPath === undefined && this.note(event),
      complete: () => {
        this.endedAtS = clock.nowS();
      },
    });
  }

  held(): Held[] {
    return [...this.read().held(), ...this.declined.values()].slice(0, MOST_STREAMS);
  }

  since(held: readonly Held[]): News[] {
    return this.read().since(held);
  }

  take(items: readonly News[]): void {
    const wanted = items.filter((news) => listensTo(this.run.fold.state, news));
    for (const { team, from, run } of items.filter((news) => !wanted.includes(news))) {
      const isOwn = from === this.member.name && run === this.run.fold.state.team.sent?.run;
      const key = streamKey(team, from, run);
      if (isOwn || this.declined.has(key) || this.declined.size === MOST_STREAMS) continue;
      this.declined.set(key, [team, from, run, DECLINED]);
      this.warn?.(`news from ${from} is ignored: ${this.whyDeclined(team, from)}`);
    }
    if (this.endedAtS !== null) this.read().take(wanted);
    else if (wanted.length > 0) {
      this.run.hear(wanted);
      this.run.flush();
    }
  }

  private whyDeclined(team: string, from: string): string {
    if (team !== this.member.team) return `its member.team is ${quoted(team)}, and ours is ${quoted(this.member.team)}`;
    if (from === this.member.name) return 'that is our own member.name, on another robot or in an earlier mission';
    return `a team has at most ${MAX_TEAM} robots`;
  }

  private nowS(): number {
    return this.run.fold.state.timeS + (this.endedAtS === null ? 0 : this.clock.nowS() - this.endedAtS);
  }

  private read(): NewsStore {
    if (this.unreadPath === undefined) return this.store;
    const journal = JournalReader.open(this.unreadPath);
    try {
      for (const event of journal.events({ types: ['news', 'news.sent'] })) this.note(event);
    } finally {
      journal.close();
    }
    this.unreadPath = undefined;
    return this.store;
  }

  private note(event: RecordedEvent): void {
    if (event.type === 'news') {
      const { type: _type, seq: _seq, timeS, ...news } = event;
      this.store.take([news], timeS);
    } else if (event.type === 'news.sent') {
      const { type: _type, seq: _seq, timeS, ...told } = event;
      const { team, name: from } = this.member;
      this.store.take([{ team, from, ...told, after: told.n - 1, ageS: 0 }], timeS);
    }
  }
}
