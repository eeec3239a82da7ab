import type { Follower } from '../../radio/follower.ts';
import type { Site } from '../app.ts';
import { teamSite } from '../team/site.ts';
import { type PassedOn, Team } from '../team/team.ts';
import { RobotDesk } from './robot-desk.ts';

/** One console for all of a base's robots. `news` is what they have passed on of each other. */
export function baseSite(followers: Follower[], news?: { latest(): readonly PassedOn[] }): Site {
  const desks = followers.map((follower) => new RobotDesk(follower));
  return teamSite(new Team('live', desks, () => news?.latest() ?? []));
}
