import { onTestFinished } from 'vitest';
import { baseSite } from '../../src/console/base/site.ts';
import { serveSite } from '../../src/console/server.ts';
import { wallClock } from '../../src/radio/clock.ts';
import { Follower } from '../../src/radio/follower.ts';
import { httpLink } from '../../src/radio/http-link.ts';
import { radioProxy } from '../radio/proxy.ts';
import { scratchDir } from '../support/cli.ts';
import { liveMission, puppet, SQUARE, show } from './support.ts';

export async function baseFor(urls, access = {}, { dir = scratchDir(), news = undefined } = {}) {
  const followers = Object.entries(urls).map(
    ([name, address]) => new Follower({ name, address, dir }, httpLink(new URL(address)), wallClock),
  );
  const served = await serveSite(baseSite(followers, news), { host: '127.0.0.1', port: 0, ...access });
  onTestFinished(async () => {
    await served.close();
    for (const follower of followers) follower.close();
  });
  for (const follower of followers) void follower.follow();
  return served.url;
}

export async function behindProxy(options) {
  const mission = await liveMission(options);
  const proxy = await radioProxy(mission.url, 100);
  onTestFinished(() => proxy.close());
  return { ...mission, proxy };
}

/** A paused member of a team, standing in the middle of its own map of 10 m by 10 m, behind a radio that can be cut. */
export async function member(name, frame, resolutionM = 0.1, keys = []) {
  const robot = puppet();
  const mission = await behindProxy({
    robot,
    paused: true,
    set: [`member={name: ${name}, frame: [${frame}]}`, ...keys],
  });
  show(robot, { ...SQUARE, width: 10 / resolutionM, height: 10 / resolutionM, resolutionM });
  let timeS = 0;
  /** Lets time go by, with poses that show the robot standing still. */
  function stand(seconds) {
    for (let step = 0; step < 4 * seconds; step++) {
      timeS += 0.25;
      robot.time$.next(timeS);
      robot.pose$.next({ x: 5, y: 5, yaw: 0 });
    }
  }
  stand(1);
  return { ...mission, robot, stand };
}

/** red's map covers (0, 0) to (10, 10). blue's is coarser and turned, and covers (10, 0) to (20, 10). */
export async function redAndBlue() {
  return [await member('red', [0, 0]), await member('blue', [20, 0, '90deg'], 0.25)];
}
