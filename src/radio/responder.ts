import { randomUUID } from 'node:crypto';
import { messageOf } from '../input/errors.ts';
import { validated } from '../input/problems.ts';
import { type ChainEnd, EMPTY_CHAIN } from '../journal/chain.ts';
import type { JournalReader } from '../journal/reader.ts';
import type { Database } from '../journal/sqlite.ts';
import { type Command, commandSchema } from '../mission/commands.ts';
import type { MissionStatus } from '../mission/status.ts';
import type { MissionRun } from '../runner/mission-run.ts';
import { refuseBadPolygon } from '../settings/command-slips.ts';
import type { ArtifactNews } from './bulletin.ts';
import { type Answer, type Call, decodeCall, encodeAnswer, MOST_ARTIFACTS, type Receipt } from './messages.ts';
import type { NewsCarrier } from './news-store.ts';
import { type Parcel, packParcel } from './parcel.ts';

/** A base that is behind, and called this lately, is still copying. */
const COPYING_MS = 3000;
const NO_SLICE = Buffer.alloc(0);

/** A running mission, or the status alone of a journal that is only being served. */
export type Reporter = MissionRun | (() => MissionStatus);

/** The robot's end of the radio. It works only when called, and each call is a few milliseconds at most. */
export class Responder {
  /** False while a simulated radio is out of reach. */
  inReach = () => true;
  /** What a member of a team carries. */
  news?: NewsCarrier;
  private readonly missionId: string;
  private readonly boot = randomUUID().slice(0, 8);
  private packed: (Parcel & { afterSeq: number }) | null = null;
  /** How far the bases of each standing have got, so that an onlooker's copy does not stand in for the operator's. */
  private readonly copiedSeqs = new Map<Answer['standing'], number>();
  private behindAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly journal: JournalReader,
    private readonly mission: Reporter,
  ) {
    this.missionId = journal.started.missionId;
  }

  get hasBeenCalled(): boolean {
    return this.copiedSeqs.size > 0;
  }

  /** Whether a base is fetching events now. */
  get isBeingCopied(): boolean {
    return performance.now() - this.behindAtMs < COPYING_MS;
  }

  /** Whether a base has said that it holds the whole journal. */
  get isCopied(): boolean {
    return this.hasBeenCalled && Math.min(...this.copiedSeqs.values()) === this.journal.end.seq;
  }

  /** Throws Garbled for a call that is not one. */
  async answer(bytes: Buffer, role: 'operator' | 'viewer'): Promise<Buffer<ArrayBuffer>> {
    const call = decodeCall(bytes);
    const { mission, missionId, boot } = this;
    const standing = this.estrangement(call) ?? ('deliver' in mission ? role : 'replay');
    const receipts = standing === 'operator' && 'deliver' in mission ? await this.obey(call, mission) : [];
    const { zones: _zones, artifacts: _artifacts, ...bulletin } = 'deliver' in mission ? mission.status : mission();
    const answer: Answer = {
      missionId,
      boot,
      standing,
      seq: 0,
      urgent: { bulletin, receipts, artifacts: [] },
      slice: NO_SLICE,
    };
    if (standing !== 'fork' && standing !== 'other-mission') this.journal.query((db) => this.fill(answer, call, db));
    return encodeAnswer(answer);
  }

  private estrangement({ missionId, copy }: Call): 'other-mission' | 'fork' | null {
    if (missionId !== null && missionId !== this.missionId) return 'other-mission';
    const own = this.journal.chainAt(copy.seq);
    return own.seq === copy.seq && own.hash === copy.hash ? null : 'fork';
  }

  private async obey({ outbox, boot, artifacts, commands }: Call, run: MissionRun): Promise<Receipt[]> {
    run.noteContact(artifacts.known);
    // Mission time stood still while the robot was down, so a deadline from before that would be too late.
    if (boot !== this.boot) return [];
    const answers = commands.map(async ({ n, command: unchecked, expiresAtS }): Promise<Receipt> => {
      let command: Command;
      try {
        command = validated(commandSchema, unchecked);
        refuseBadPolygon(command);
      } catch (error) {
        return { n, status: 'refused', why: messageOf(error).slice(0, 500) };
      }
      const { outbox: _, ...receipt } = await run.deliver({ outbox, n, command, expiresAtS });
      return receipt;
    });
    // A mission that cannot record gives no answer, and the base asks again once it is resumed.
    return (await Promise.allSettled(answers)).flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
  }

  private fill(answer: Answer, call: Call, db: Database): void {
    const { seq } = db.prepare<[], ChainEnd>('SELECT seq FROM head').get() ?? EMPTY_CHAIN;
    answer.seq = seq;
    answer.urgent.artifacts = artifactsAfter(db, call.artifacts.seq);
    this.copiedSeqs.set(answer.standing, Math.max(this.copiedSeqs.get(answer.standing) ?? 0, call.copy.seq));
    this.behindAtMs = call.copy.seq < seq ? performance.now() : Number.NEGATIVE_INFINITY;
    if (call.copy.seq >= seq || call.sliceBytes === 0 || answer.urgent.artifacts.length === MOST_ARTIFACTS) return;

    const { label, bytes } = this.parcelFor(call, db);
    const offset =
      call.partial?.digest === label.digest && call.partial.offset < bytes.length ? call.partial.offset : 0;
    answer.parcel = { ...label, offset };
    answer.slice = bytes.subarray(offset, offset + call.sliceBytes);
  }

  private parcelFor({ copy, partial }: Call, db: Database): Parcel {
    const { packed } = this;
    if (packed?.afterSeq === copy.seq && packed.label.digest === partial?.digest) return packed;
    this.packed = { ...packParcel(db, copy.seq, partial?.untilSeq), afterSeq: copy.seq };
    return this.packed;
  }
}

/** The latest word on each artifact that has changed since event `seq`, oldest first. */
function artifactsAfter(db: Database, seq: number): ArtifactNews[] {
  const sql = `SELECT max(seq) AS seq, payload FROM events WHERE type = 'artifact' AND seq > ?
    GROUP BY payload ->> 'id' ORDER BY seq LIMIT ${MOST_ARTIFACTS}`;
  const rows = db.prepare<[number], { seq: number; payload: string }>(sql).all(seq);
  return rows.map((row) => ({ seq: row.seq, artifact: JSON.parse(row.payload) }));
}
