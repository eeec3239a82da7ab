import { mkdirSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { firstValueFrom, lastValueFrom, skipWhile, startWith, takeUntil, timer } from 'rxjs';
import { robotReport } from '../console/base/report.ts';
import { InputError, messageOf } from '../input/errors.ts';
import { printable } from '../input/text.ts';
import { wallClock } from '../radio/clock.ts';
import { Follower } from '../radio/follower.ts';
import { httpLink } from '../radio/http-link.ts';
import { baseNews, callFollowed } from '../radio/peers.ts';
import { narrate } from './base-log.ts';
import { parseRobots, type RobotAddress } from './base-robots.ts';
import { addConsoleOptions, announceSite, type ConsoleOptions } from './console-options.ts';
import { printResult, printWarning } from './output.ts';

interface BaseOptions extends ConsoleOptions {
  robot: string[];
  dir: string;
  robotToken?: string;
  headless?: boolean;
  json?: boolean;
}

/** A robot stays up until it hears that its copy is whole, so a headless base tries this long to say so. */
const FAREWELL_MS = { justCopied: 10_000, copiedEarlier: 1000 };

const EXAMPLES = `
Examples:
  sortie base --robot red=http://10.0.0.5:8420 --dir copies --robot-token SECRET --open
  sortie base --robot red=http://10.0.0.5:8420 blue=http://10.0.0.6:8420 --dir copies --headless
  sortie ctl --robot red alpha 3

Leaving the base stops no mission. Started again, it goes on from what the folder holds.`;

function openFollowers(robots: RobotAddress[], dir: string): Follower[] {
  try {
    mkdirSync(dir, { recursive: true });
  } catch (error) {
    throw new InputError(`cannot make the folder ${dir}: ${messageOf(error)}`);
  }
  const followers: Follower[] = [];
  try {
    for (const { name, url, token } of robots) {
      followers.push(new Follower({ name, address: url.href, dir }, httpLink(url, token), wallClock));
    }
  } catch (error) {
    for (const follower of followers) follower.close();
    throw error;
  }
  return followers;
}

/** Resolves once the mission is copied, or never will be. */
async function copied(follower: Follower): Promise<void> {
  const { called$, holdings } = follower;
  const farewellMs = holdings.copy.ended ? FAREWELL_MS.copiedEarlier : FAREWELL_MS.justCopied;
  const goesOn = () => !holdings.copy.ended && !follower.problem?.impasse;
  await firstValueFrom(called$.pipe(startWith(null), skipWhile(goesOn)), { defaultValue: null });
  if (holdings.copy.ended) await lastValueFrom(called$.pipe(takeUntil(timer(farewellMs))), { defaultValue: null });
}

async function runBase(options: BaseOptions): Promise<void> {
  const interrupted = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  const addresses = parseRobots(options.robot, options.robotToken ?? options.token);
  const followers = openFollowers(addresses, options.dir);
  const news = baseNews(printWarning);
  const stopsOfNews = followers.map((follower, i) => callFollowed(news, follower, addresses[i].token, printWarning));
  try {
    const site = options.headless ? null : (await import('../console/base/site.ts')).baseSite(followers, news);
    const served = site && (await announceSite(site, options));
    if (served && options.json) console.log(JSON.stringify({ url: served.url }));
    for (const follower of followers) {
      narrate(follower);
      void follower.follow();
    }
    await (served ? interrupted : Promise.race([interrupted, Promise.all(followers.map(copied))]));
    await served?.close();
    if (served) return;

    const robots = followers.map((follower) => {
      const { name, copy, problem } = robotReport(follower);
      return {
        name,
        journal: follower.holdings.copy.path,
        events: copy.events,
        head: copy.head,
        complete: copy.complete,
        problem,
      };
    });
    const lines = robots.map(
      ({ name, journal, events, head, complete }) =>
        `${name}: ${complete ? 'whole' : 'NOT whole'}, ${events} events${events > 0 ? ` in ${journal}, head ${head}` : ''}`,
    );
    printResult(options, { robots }, () => printable(lines.join('\n')));
    if (robots.some(({ complete }) => !complete)) process.exitCode = 1;
  } finally {
    for (const stop of stopsOfNews) stop();
    for (const follower of followers) follower.close();
  }
}

export function register(program: Command): void {
  const command = program
    .command('base')
    .description('Follow missions over a radio that fails: copy their journals, and supervise them from one console.')
    .requiredOption('--robot <name=url...>', "a robot, and the address of its mission's console; repeatable")
    .requiredOption('--dir <folder>', 'where to keep NAME.db, the copy, and NAME.outbox')
    .addOption(new Option('--robot-token <secret>', "the robots' token (default: --token)").env('SORTIE_ROBOT_TOKEN'))
    .option('--headless', 'serve no console, and exit once every mission has ended and is copied')
    .option('--json', "print the console's address as JSON, or with --headless the copies")
    .addHelpText('after', EXAMPLES);
  addConsoleOptions(command).action(runBase);
}
