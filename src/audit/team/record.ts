import { withJournal } from '../../journal/reader.ts';
import { frameOf } from '../../settings/member-settings.ts';
import { MissionRecord } from '../report/record.ts';
import { coloursOf } from './colours.ts';
import { journalsIn } from './folder.ts';
import type { Frame } from './placing.ts';
import { type RobotClock, teamClocks } from './timeline.ts';

/** One robot's record, labelled with its name, and its place in the team's frame and time. */
export interface MemberRecord {
  record: MissionRecord;
  frame: Frame;
  clock: RobotClock;
}

export async function readTeam(dir: string): Promise<MemberRecord[]> {
  const journals = journalsIn(dir);
  const colours = coloursOf(journals.map(({ name }) => name));
  const records: MissionRecord[] = [];
  for (const { name, path } of journals) {
    records.push(
      await withJournal(path, (journal) => new MissionRecord(journal, name, colours.get(name)?.onLight ?? '')),
    );
  }
  const clocks = teamClocks(
    records.map((record) => ({ started: record.started, resumes: record.all('mission.resumed') })),
  );
  return records.map((record, index) => ({ record, frame: frameOf(record.started.settings), clock: clocks[index] }));
}
