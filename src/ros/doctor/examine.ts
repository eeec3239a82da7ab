import { firstValueFrom } from 'rxjs';
import type { Bridge } from '../link/bridge.ts';
import { lifecycleState$ } from '../navigators/nav2-services.ts';
import { type Heard, listen } from './listen.ts';
import { NavigatorSetup, type Shape } from './navigator-setup.ts';
import { Queries } from './queries.ts';
import { openSpot, type TrialPlan, trialPlan } from './trial-plan.ts';

const NAV2_SERVERS = ['planner_server', 'controller_server'];

/** What a robot showed of itself, and what it said when asked. */
export interface Findings extends Heard {
  /** Each topic's type as `pkg/Type`. */
  topics?: Map<string, string>;
  mapPublishers?: string[];
  mapRolls?: boolean;
  shape?: Shape;
  filterTopics?: string[];
  /** Such as "planner_server is inactive". */
  idleServers?: string[];
  plan?: TrialPlan;
}

/** Never moves the robot. */
export async function examine(bridge: Bridge, maxPoseAgeS: number): Promise<Findings> {
  const heard = await listen(bridge, maxPoseAgeS);
  if (heard.outage !== null || heard.deaf || heard.mapChoked) return heard;
  const { dialect, grid, pose } = heard;
  const queries = new Queries(bridge);
  const { map, battery, detections } = bridge.names;
  const ours = [map, battery, detections];
  const [topics, publishers] = await Promise.all([
    queries.topics(),
    Promise.all(ours.map((name) => queries.publishers(name))),
  ]);
  // rosapi lists a topic that has only subscribers, as these do once we have listened.
  for (const [i, name] of ours.entries()) if (publishers[i]?.length === 0) topics?.delete(name);
  const [mapPublishers] = publishers;
  if (!dialect) return { ...heard, topics, mapPublishers };

  const setup = new NavigatorSetup(bridge, dialect);
  const isNav2 = dialect === 'ros2';
  const [mapRolls, shape, filterTopics, idleServers] = await Promise.all([
    setup.rolls(map),
    setup.shape(),
    isNav2 ? setup.filterTopics() : undefined,
    isNav2 ? idleServersOf(bridge) : undefined,
  ]);
  // A navigator has one planner, which a question would take from the goal that it is driving to.
  const mayPlan = heard.obstacle === null && !heard.driving && grid && pose;
  const plan = mayPlan
    ? await trialPlan(bridge, dialect, heard.senses.maps.frame, pose, openSpot(grid, pose))
    : undefined;
  return { ...heard, topics, mapPublishers, mapRolls, shape, filterTopics, idleServers, plan };
}

async function idleServersOf(bridge: Bridge): Promise<string[]> {
  const states = await Promise.all(NAV2_SERVERS.map((node) => firstValueFrom(lifecycleState$(bridge, node))));
  return states.flatMap((state = 'active', i) => (state === 'active' ? [] : `${NAV2_SERVERS[i]} is ${state}`));
}
