import { join } from 'node:path';
import { InputError } from '../input/errors.ts';
import { JournalCopy } from '../journal/copy.ts';
import { JournalDamaged } from '../journal/errors.ts';
import { JournalReader } from '../journal/reader.ts';
import { type BaseFile, openBaseFile } from './base-file.ts';
import type { Clock } from './clock.ts';
import { Hearsay } from './hearsay.ts';
import { Impasse } from './link.ts';
import type { Answer, Call, Receipt } from './messages.ts';
import { Outbox } from './outbox.ts';
import { ParcelInbox, unpackParcel } from './parcel.ts';

const KEPT = 'The copy is kept. To follow what is there now, give it another name or --dir';

/** All that a base holds of one robot: NAME.db, the copy of its journal, and NAME.outbox. */
export class Holdings {
  readonly copy: JournalCopy;
  readonly outbox: Outbox;
  readonly hearsay: Hearsay;
  private readonly file: BaseFile;
  private readonly inbox = new ParcelInbox();

  constructor(dir: string, name: string, clock: Clock) {
    const path = join(dir, `${name}.outbox`);
    this.file = openBaseFile(path);
    try {
      this.outbox = new Outbox(this.file.db, clock);
      this.hearsay = new Hearsay(this.file.db);
      this.copy = new JournalCopy(join(dir, `${name}.db`), `${name}'s journal`);
    } catch (error) {
      this.file.close();
      throw error;
    }
    if (this.missionId !== (this.hearsay.last?.missionId ?? this.missionId)) {
      this.close();
      throw new InputError(`${path} belongs to another mission than ${this.copy.path}. Move one of them away.`);
    }
    this.wrapUp();
  }

  get missionId(): string | null {
    return this.copy.missionId ?? this.hearsay.last?.missionId ?? null;
  }

  /** Events that the robot is known to have, and the copy lacks. */
  get behind(): number {
    return Math.max(0, (this.hearsay.last?.seq ?? 0) - this.copy.end.seq);
  }

  /** A call that asks only for what is urgent. */
  get probe(): Call {
    const { outbox, missionId, copy, hearsay } = this;
    const artifacts = { seq: hearsay.artifactSeq, known: hearsay.artifacts.length };
    return { outbox: outbox.id, missionId, copy: copy.end, artifacts, sliceBytes: 0, commands: [] };
  }

  get partial(): Call['partial'] {
    return this.inbox.partial;
  }

  takeUrgent(answer: Answer, sentAtS: number): void {
    if (answer.standing === 'other-mission' || answer.missionId !== (this.missionId ?? answer.missionId)) {
      throw new Impasse(`another mission answers at that address. ${KEPT}`);
    }
    if (answer.standing === 'fork') {
      throw new Impasse(`the robot's journal forks from the copy, at or before event ${this.copy.end.seq}. ${KEPT}`);
    }
    this.hearsay.note(answer, sentAtS);
    this.outbox.settle(answer.urgent.receipts);
  }

  takeBacklog({ parcel: label, slice }: Answer): void {
    const parcel = label && !this.copy.ended && this.inbox.add(label, slice);
    if (!parcel) return;
    try {
      this.copy.append(unpackParcel(parcel, this.copy.end), parcel.label.end);
    } catch (error) {
      if (!(error instanceof JournalDamaged)) throw error;
      const { seq, what, found } = error.mismatch;
      throw new Impasse(
        `the robot's journal is damaged, or of a newer Sortie, by event ${seq}: ${what} (${found.slice(0, 100)}). The copy is kept`,
      );
    }
    this.wrapUp();
  }

  close(): void {
    this.copy.close();
    this.file.close();
  }

  /** The whole journal says what became of each command whose answer was lost. */
  private wrapUp(): void {
    const { copy, outbox } = this;
    if (!copy.ended) return;
    copy.close();
    if (outbox.waiting.length === 0) return;
    const journal = JournalReader.open(copy.path);
    const receipts = [...journal.events({ types: ['command', 'command.refused'] })].flatMap((event): Receipt[] => {
      if (event.delivery?.outbox !== outbox.id) return [];
      const { n } = event.delivery;
      return [event.type === 'command' ? { n, status: 'delivered' } : { n, status: event.status, why: event.why }];
    });
    journal.close();
    outbox.settle(receipts);
    outbox.refuseRest('the mission has ended');
  }
}
