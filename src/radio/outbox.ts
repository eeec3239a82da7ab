import type { Database } from '../journal/sqlite.ts';
import { type Command, CommandRefused } from '../mission/commands.ts';
import type { Clock } from './clock.ts';
import { type Call, MOST_COMMANDS, type Receipt } from './messages.ts';
import type { OutboxEntry } from './outbox-entry.ts';

/** These answer a picture of the moment, and would surprise the operator if obeyed much later. */
const PERISHABLE: Command['name'][] = ['goto', 'look', 'approve', 'skip'];
export const EXPIRES_AFTER_S = 60;
const MOST_WAITING = 200;
const SETTLED_SHOWN = 30;
/** A call carries more than this only as a single command. */
const USUAL_CALL_BYTES = 4096;
/** A deadline that has always passed. The robot then gives the number's old answer, or journals it as expired. */
const VOID = -1;

/** Commands on their way to one robot. Each change is durable before anything follows from it. */
export class Outbox {
  readonly id: string;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {
    this.id = String(db.prepare('SELECT outbox FROM base').pluck().get());
  }

  /** In order. */
  get waiting(): OutboxEntry[] {
    const entries = this.select("status = 'waiting' ORDER BY n");
    for (const entry of entries.filter((each) => !each.sent && this.leftS(each) < 0)) {
      this.save(Object.assign(entry, { status: 'expired', why: `there was no contact within ${EXPIRES_AFTER_S} s` }));
    }
    return entries.filter(({ status }) => status === 'waiting');
  }

  /** All that wait and the latest of the rest, in order. */
  get recent(): OutboxEntry[] {
    const entries = [...this.waiting, ...this.select(`status != 'waiting' ORDER BY n DESC LIMIT ${SETTLED_SHOWN}`)];
    return entries.sort((a, b) => a.n - b.n);
  }

  entry(n: number): OutboxEntry | undefined {
    return this.waiting.find((each) => each.n === n) ?? this.select('n = ?', n)[0];
  }

  post(command: Command): OutboxEntry {
    const { length } = this.waiting;
    // A script gone wild must not keep the operator from halting the robot.
    if (length >= (command.name === 'stop' ? 2 * MOST_WAITING : MOST_WAITING)) {
      throw new CommandRefused(`${length} commands are waiting already`);
    }
    const n = Number(this.db.prepare('SELECT coalesce(max(n), 0) + 1 FROM commands').pluck().get());
    const postedAtS = this.clock.nowS();
    const expiresAtS = PERISHABLE.includes(command.name) ? postedAtS + EXPIRES_AFTER_S : null;
    return this.save({ n, command, status: 'waiting', postedAtS, expiresAtS, sent: false, recalled: false });
  }

  withdraw(n: number): OutboxEntry {
    const entry = this.entry(n);
    if (!entry) throw new CommandRefused(`there is no command ${n}`);
    if (entry.status !== 'waiting') throw new CommandRefused(`command ${n} is ${entry.status} already`);
    return this.save(entry.sent ? { ...entry, recalled: true } : { ...entry, status: 'withdrawn' });
  }

  /** The next commands to go on the air, to a robot whose clock has reached `missionS`. */
  dispatch(missionS: number): Call['commands'] {
    let bytes = 0;
    const due = this.waiting.slice(0, MOST_COMMANDS).filter(({ command }, index) => {
      bytes += JSON.stringify(command).length;
      return index === 0 || bytes <= USUAL_CALL_BYTES;
    });
    this.saveAll(due.filter(({ sent }) => !sent).map((entry) => ({ ...entry, sent: true })));
    return due.map((entry) => {
      const { n, command, recalled } = entry;
      const leftS = this.leftS(entry);
      if (recalled || leftS < 0) return { n, command, expiresAtS: VOID };
      return Number.isFinite(leftS) ? { n, command, expiresAtS: missionS + leftS } : { n, command };
    });
  }

  settle(receipts: Receipt[]): void {
    const settled = receipts.flatMap((receipt): OutboxEntry[] => {
      const [entry] = this.select("n = ? AND status = 'waiting'", receipt.n);
      if (!entry?.sent) return [];
      return [
        entry.recalled && receipt.status === 'expired' ? { ...entry, status: 'withdrawn' } : { ...entry, ...receipt },
      ];
    });
    this.saveAll(settled);
  }

  refuseRest(why: string): void {
    this.saveAll(this.waiting.map((entry) => ({ ...entry, status: 'refused', why })));
  }

  private leftS({ postedAtS, expiresAtS }: OutboxEntry): number {
    if (expiresAtS === null) return Number.POSITIVE_INFINITY;
    // Past a clock that has been set far back, the age is unknown, and the command counts as old.
    return expiresAtS - postedAtS - Math.abs(this.clock.nowS() - postedAtS);
  }

  private select(where: string, ...values: number[]): OutboxEntry[] {
    const rows = this.db.prepare<number[], string>(`SELECT entry FROM commands WHERE ${where}`).pluck();
    return rows.all(...values).map((text) => JSON.parse(text));
  }

  private save(entry: OutboxEntry): OutboxEntry {
    if (entry.status !== 'waiting') entry.settledAtS = this.clock.nowS();
    this.db.prepare('REPLACE INTO commands VALUES (?, ?, ?)').run(entry.n, entry.status, JSON.stringify(entry));
    return entry;
  }

  private saveAll(entries: OutboxEntry[]): void {
    if (entries.length > 0) this.db.transaction(() => entries.map((entry) => this.save(entry)))();
  }
}
