import { type Command, Option } from 'commander';
import { type Access, checkAccess, isLoopback } from '../console/access.ts';
import { DEFAULT_HOST, DEFAULT_PORTS } from '../console/address.ts';
import type { Site } from '../console/app.ts';
import { checkPort } from '../console/port.ts';
import type { ServedConsole } from '../console/server.ts';
import type { Subject } from '../console/subject.ts';
import type { SimulatedMember } from '../console/team/mission-site.ts';
import type { Launched } from '../radio/launch.ts';
import type { Responder } from '../radio/responder.ts';
import { collect, parsePort } from './options.ts';

export interface ConsoleOptions extends Access {
  port?: number;
  open?: boolean;
}

/** Adds the options, and checks them before the command's action, so that a mistake starts no mission. */
export function addConsoleOptions(command: Command, mode: Subject['mode'] = 'live'): Command {
  return command
    .option(
      '--port <n>',
      `the console's port; 0 picks a free one (default: ${DEFAULT_PORTS[mode]}, if free)`,
      parsePort,
    )
    .option('--host <address>', 'the address to serve on; any but loopback needs --token', DEFAULT_HOST)
    .addOption(new Option('--token <secret>', 'demand this token of every page and request').env('SORTIE_TOKEN'))
    .addOption(new Option('--view-token <secret>', 'a second token, that cannot command').env('SORTIE_VIEW_TOKEN'))
    .option('--allow-host <name>', 'also answer to this host name (repeatable)', collect)
    .option('--open', 'open the console in a browser')
    .hook('preAction', async () => {
      const options = command.opts<ConsoleOptions & { headless?: boolean }>();
      if (options.headless) return;
      checkAccess(options);
      await checkPort(options.host, options.port ?? 0);
    });
}

/** Where there is no desktop or no browser, nothing happens: the address has been printed. */
async function openBrowser(url: string): Promise<void> {
  const { DISPLAY, WAYLAND_DISPLAY, WSL_DISTRO_NAME } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY && !WSL_DISTRO_NAME) return;
  const { default: open } = await import('open');
  const opener = await open(url).catch(() => null);
  opener?.on('error', () => {});
}

export async function announceConsole(subject: Subject, options: ConsoleOptions): Promise<ServedConsole> {
  return announceSite((await import('../console/app.ts')).siteOf(subject), options);
}

/** Serves `site`, and says where on standard error. */
export async function announceSite(site: Site, options: ConsoleOptions): Promise<ServedConsole> {
  // Loaded on demand: a headless run has no use for a web server, and a resumed one must cancel first.
  const { serveSite } = await import('../console/server.ts');
  const usualPort = DEFAULT_PORTS[site.mode];
  const port =
    options.port ??
    (await checkPort(options.host, usualPort).then(
      () => usualPort,
      () => 0,
    ));
  const served = await serveSite(site, { ...options, port });

  console.error(`Console: ${served.url}`);
  if (options.port === undefined && port !== usualPort && site.mode === 'live') {
    console.error(
      `Port ${usualPort} is in use. Command this mission with: sortie ctl --port ${new URL(served.url).port}`,
    );
  }
  if (!isLoopback(options.host)) console.error('The console is open to the network, and its traffic is not encrypted.');
  if (options.open) void openBrowser(served.url);
  return served;
}

/** The operator counts on a console, so the robot must not drive on without one. */
async function stopUnwatched(run: Launched['run']): Promise<void> {
  await run.command({ name: 'stop' }, 'library').catch(() => {});
  await run.finished;
}

export type MissionConsole = ServedConsole & { responder: Responder };

export async function openConsole({ run, inReach, news }: Launched, options: ConsoleOptions): Promise<MissionConsole> {
  try {
    const { liveSubject } = await import('../console/live-subject.ts');
    const subject = liveSubject(run);
    subject.responder.inReach = inReach;
    subject.responder.news = news;
    return { ...(await announceConsole(subject, options)), responder: subject.responder };
  } catch (error) {
    await stopUnwatched(run);
    throw error;
  }
}

/** One console for a simulated team. It sees and commands every robot, whatever the simulated radio reaches. */
export async function openTeamConsole(
  { robots }: { robots: readonly SimulatedMember[] },
  options: ConsoleOptions,
): Promise<ServedConsole> {
  try {
    const { simulatedTeamSite } = await import('../console/team/mission-site.ts');
    return await announceSite(await simulatedTeamSite(robots), options);
  } catch (error) {
    await Promise.all(robots.map(({ launched }) => launched && stopUnwatched(launched.run)));
    throw error;
  }
}
