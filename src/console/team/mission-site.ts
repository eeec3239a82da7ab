import { journalsIn } from '../../audit/team/folder.ts';
import type { MissionRun } from '../../runner/mission-run.ts';
import type { Site } from '../app.ts';
import { liveSubject } from '../live-subject.ts';
import { replaySubject } from '../replay-subject.ts';
import type { Subject } from '../subject.ts';
import type { Desk } from './desk.ts';
import { missionDesk } from './mission-desk.ts';
import { teamSite } from './site.ts';
import { Team } from './team.ts';

export interface SimulatedMember {
  name: string;
  launched: { run: MissionRun } | null;
  journalPath?: string | null;
}

/** If one subject cannot be opened, the others are closed again. */
async function siteOfMissions<Robot extends { name: string }>(
  mode: Site['mode'],
  robots: readonly Robot[],
  open: (robot: Robot) => Subject,
): Promise<Site> {
  const desks: Desk[] = [];
  try {
    for (const robot of robots) desks.push(missionDesk(robot.name, open(robot)));
  } catch (error) {
    await Promise.all(desks.map((desk) => desk.close()));
    throw error;
  }
  return teamSite(new Team(mode, desks));
}

/** A robot whose mission had ended before a resume is shown from its journal. */
export function simulatedTeamSite(robots: readonly SimulatedMember[]): Promise<Site> {
  return siteOfMissions('live', robots, ({ launched, journalPath }) => {
    if (launched) return liveSubject(launched.run);
    if (!journalPath) throw new Error('the console needs a team that keeps journals');
    return replaySubject(journalPath);
  });
}

export function folderSite(dir: string): Promise<Site> {
  return siteOfMissions('replay', journalsIn(dir), ({ path }) => replaySubject(path));
}
