import type { Database } from '../journal/sqlite.ts';
import type { Artifact } from '../mission/status.ts';
import type { Bulletin } from './bulletin.ts';
import type { Answer } from './messages.ts';

export interface Heard extends Pick<Answer, 'missionId' | 'seq' | 'standing'> {
  bulletin: Bulletin;
  /** When the call was made, by the base's clock. The answer is no older than that. */
  atS: number;
}

/** What the robot last said of itself, which may be far ahead of the copy. It must outlive both the robot and a crash. */
export class Hearsay {
  last: Heard | null;
  /** By id. */
  artifacts: Artifact[] = [];
  /** The last artifact event heard of. */
  artifactSeq = 0;

  constructor(private readonly db: Database) {
    this.last = JSON.parse(db.prepare<[], string | null>('SELECT heard FROM base').pluck().get() ?? 'null');
    this.readArtifacts();
  }

  note({ missionId, seq, standing, urgent: { bulletin, artifacts } }: Answer, atS: number): void {
    const { db } = this;
    const heard = { missionId, seq, standing, bulletin, atS };
    db.transaction(() => {
      db.prepare('UPDATE base SET heard = ?').run(JSON.stringify(heard));
      for (const news of artifacts) {
        db.prepare('REPLACE INTO artifacts VALUES (?, ?, ?)').run(
          news.artifact.id,
          news.seq,
          JSON.stringify(news.artifact),
        );
      }
    })();
    this.last = heard;
    if (artifacts.length > 0) this.readArtifacts();
  }

  private readArtifacts(): void {
    const rows = this.db.prepare<[], { seq: number; artifact: string }>('SELECT * FROM artifacts ORDER BY id').all();
    this.artifacts = rows.map(({ artifact }) => JSON.parse(artifact));
    this.artifactSeq = Math.max(0, ...rows.map(({ seq }) => seq));
  }
}
