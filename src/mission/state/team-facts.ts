import { MAX_TEAM } from '../../planner/team/ground.ts';
import type { BodyOf } from '../events.ts';
import { followsOn, type News } from '../news.ts';
import { type MissionState, note, type TeamFacts } from './state.ts';

/** Each teammate may be given a new mission a few times. */
export const MAX_STREAMS = 4 * MAX_TEAM;

type Source = Pick<News, 'team' | 'from' | 'run'>;

function streamOf({ heard }: TeamFacts, { from, run }: Pick<Source, 'from' | 'run'>) {
  return heard.find((stream) => stream.from === from && stream.run === run);
}

/** Whether the mission listens to this source at all. */
export function listensTo({ settings: { member }, team }: MissionState, source: Source): boolean {
  if (source.team !== member?.team || source.from === member.name) return false;
  const names = new Set([member.name, source.from, ...team.heard.map(({ from }) => from)]);
  return streamOf(team, source) !== undefined || (names.size <= MAX_TEAM && team.heard.length < MAX_STREAMS);
}

/** News that is doubled, overtaken or ahead of a gap is not taken. */
export function takesNews(state: MissionState, news: News): boolean {
  return listensTo(state, news) && followsOn(news, streamOf(state.team, news)?.n ?? 0);
}

/** Whether a source is the mission that its robot was last heard to be on. */
export function isLatest(team: TeamFacts, source: Pick<Source, 'from' | 'run'>): boolean {
  const madeAtS = streamOf(team, source)?.madeAtS ?? Number.NEGATIVE_INFINITY;
  return team.heard.every((other) => other.from !== source.from || other.madeAtS <= madeAtS);
}

export function noteNews(draft: MissionState, news: BodyOf<'news'>): void {
  const { from, run, n, ageS, disagrees } = news;
  const [{ heard }, known] = [draft.team, streamOf(draft.team, news)];
  const disputes = disagrees.some((name) => name === draft.settings.member?.name);
  const stream = { from, run, n, madeAtS: draft.timeS - ageS, disputes };
  note(draft, 'team', { heard: known ? heard.map((each) => (each === known ? stream : each)) : [...heard, stream] });
}

export function noteSent(draft: MissionState, { run, n, disagrees }: BodyOf<'news.sent'>): void {
  note(draft, 'team', { sent: { run, n, atS: draft.timeS }, disagrees });
}
