import { InputError } from '../input/errors.ts';
import { JournalReader } from '../journal/reader.ts';
import type { RecordedEvent } from '../mission/events.ts';
import type { MissionFold } from '../mission/fold.ts';
import { type LaunchOptions, simStateOf, simulatorFor } from '../runner/launch.ts';
import { restoreFacts } from '../runner/restore.ts';
import { resumedSettings } from '../settings/mission-file.ts';
import type { MissionSettings } from '../settings/settings.ts';
import type { MemberMission } from '../settings/team-members.ts';
import { SimClock } from '../sim/sim-clock.ts';
import { TeamMeter } from '../sim/team-truth.ts';
import { placeTeam } from '../sim/team-world.ts';
import { loadWorld } from '../sim/world.ts';
import { VirtualClock } from './clock.ts';
import { type Launched, type RadioOptions, resumeWithRadio, startWithRadio } from './launch.ts';
import { SimulatedNews } from './simulated-news.ts';
import { begunJournals, journalOf, readTeamFile, writeTeamFile } from './team-file.ts';
import { type RobotSummary, type TeamSummary, teamSummary } from './team-summary.ts';

export interface TeamOptions extends Pick<LaunchOptions, 'speed' | 'paused' | 'supervised' | 'inline' | 'onWarning'> {
  /** Called as each event is folded, before it is durable. */
  onEvent?(name: string, event: RecordedEvent, fold: MissionFold): void;
}

/** Simulated robots in one world and on one clock, each with a mission of its own. */
export interface LaunchedTeam {
  dir?: string;
  /** `launched` is null for a robot whose mission had ended before a resume. */
  robots: { name: string; launched: Launched | null; journalPath?: string }[];
  finished: Promise<TeamSummary>;
  close(): Promise<void>;
}

type Stage = NonNullable<LaunchOptions['stage']>;

/** The summary of a journal whose mission has ended, or else null. What that robot did still counts for the team. */
function endedEarlier(path: string, member: MemberMission, stage: Stage): RobotSummary | null {
  const journal = JournalReader.open(path);
  try {
    if (!journal.last('mission.ended')) return null;
    const { end } = journal;
    const { fold, figures } = restoreFacts(journal, end);
    simulatorFor(member, simStateOf(journal, fold.state, end.seq), stage);
    const cancelUnconfirmed = fold.status.end?.cancelUnconfirmed ?? false;
    return { ...figures.summary, head: end.hash, cancelUnconfirmed, journal: path };
  } finally {
    journal.close();
  }
}

async function summaryOf({ run, finished }: Launched): Promise<RobotSummary> {
  const summary = await finished;
  return { ...summary, cancelUnconfirmed: run.status.end?.cancelUnconfirmed ?? false, journal: run.journalPath };
}

function launchTeam(
  settings: MissionSettings,
  { dir, onEvent, overrides, ...options }: TeamOptions & { dir?: string; overrides?: readonly string[] },
): LaunchedTeam {
  if (!settings.team) throw new InputError('the mission has no "team"');
  const world = loadWorld(settings);
  for (const warning of world.warnings) options.onWarning?.(warning);
  const members = placeTeam(settings, world);
  const begun = dir !== undefined && overrides ? begunJournals(dir, settings) : [];
  if (dir !== undefined && !overrides) writeTeamFile(dir, settings);

  const stage = { world, meter: new TeamMeter(world.grid.cells.length), clock: new SimClock(options.speed ?? 1) };
  const newsClock = new VirtualClock();
  const robots: LaunchedTeam['robots'] = [];
  const summaries: (RobotSummary | Promise<RobotSummary>)[] = [];
  const closeRobots = () => Promise.all(robots.map(({ launched }) => launched?.close()));
  const launch = (member: MemberMission) => {
    const { name } = member.member;
    const journalPath = dir === undefined ? undefined : journalOf(dir, name);
    const own: RadioOptions = {
      ...options,
      stage,
      newsClock,
      onEvent: onEvent && ((event, fold) => onEvent(name, event, fold)),
      onWarning: (warning) => options.onWarning?.(`${name}: ${warning}`),
    };
    const goesOn = journalPath !== undefined && begun.includes(journalPath);
    const ended = goesOn && endedEarlier(journalPath, member, stage);
    const start = () =>
      goesOn ? resumeWithRadio(journalPath, { ...own, overrides }) : startWithRadio(member, { ...own, journalPath });
    const launched = ended ? null : start();
    robots.push({ name, launched, journalPath });
    if (launched) summaries.push(summaryOf(launched));
    else if (ended) summaries.push(ended);
  };
  try {
    members.forEach(launch);
  } catch (error) {
    void closeRobots();
    throw error;
  }
  if (robots.every(({ launched }) => !launched)) {
    throw new InputError(`${dir}: every robot's mission has ended, so there is nothing to resume`);
  }

  const stations = robots.flatMap(({ launched }) =>
    launched?.news && launched.simulator
      ? { news: launched.news, simulator: launched.simulator, reachesBase: launched.inReach }
      : [],
  );
  newsClock.advanceTo(Math.min(...stations.map(({ simulator }) => simulator.timeS)));
  const air = new SimulatedNews(stations, stage, newsClock, settings.sim?.radio);
  const finished = Promise.all(summaries).then((all) => {
    air.close();
    return teamSummary(settings.name, all, stage.meter.read(), air.sentBytes);
  });
  return { dir, robots, finished, close: () => closeRobots().then(() => air.close()) };
}

/** Without `dir`, nothing is kept. Bad input throws before any file is made. */
export function startTeam(settings: MissionSettings, options: TeamOptions & { dir?: string } = {}): LaunchedTeam {
  return launchTeam(settings, options);
}

/** Goes on from whatever each robot's journal holds. `overrides` may say where the world's map now is. */
export function resumeTeam(dir: string, options: TeamOptions & { overrides?: readonly string[] } = {}): LaunchedTeam {
  const { overrides = [] } = options;
  return launchTeam(resumedSettings(readTeamFile(dir), overrides), { ...options, dir, overrides });
}
