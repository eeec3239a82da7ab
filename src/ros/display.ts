import { distinctUntilChanged, filter, ignoreElements, merge, type Observable, tap, throttleTime } from 'rxjs';
import type { DecisionMade } from '../mission/events.ts';
import type { MissionStatus } from '../mission/status.ts';
import type { Bridge } from './link/bridge.ts';
import type { Connection } from './link/connection.ts';
import { poseStamped, timelessHeader } from './link/messages.ts';
import type { Dialect } from './link/names.ts';

const PERIOD_MS = 1000;
const MAX_MARKED_FRONTIERS = 500;
const SPHERE_LIST = 7;
const MARKER_SIZE_M = 0.3;
const EXCLUDED_COLOUR = { r: 0.5, g: 0.5, b: 0.5, a: 0.5 };

export interface View {
  status: MissionStatus;
  decision: DecisionMade | null;
  frame: string;
}

/** Publishes frontiers, goal and status for RViz or Foxglove, all latched. */
export function display$(
  bridge: Bridge,
  connection: Connection,
  dialect: Dialect,
  view$: Observable<View>,
): Observable<never> {
  const publisher = (topic: string, type: string) =>
    connection.publisher(bridge.names.explore(topic), type, { latch: true });
  const publishFrontiers = publisher('frontiers', 'visualization_msgs/MarkerArray');
  const publishGoal = publisher('goal', 'geometry_msgs/PoseStamped');
  const publishStatus = publisher('status', 'std_msgs/String');
  const calmly = () => throttleTime<View>(PERIOD_MS, bridge.scheduler, { leading: true, trailing: true });

  return merge(
    view$.pipe(
      distinctUntilChanged((a, b) => a.decision?.n === b.decision?.n),
      calmly(),
      tap((view) => publishFrontiers({ markers: [frontierMarker(dialect, view)] })),
    ),
    view$.pipe(
      distinctUntilChanged((a, b) => a.status.goal?.goalId === b.status.goal?.goalId),
      tap(({ status, frame }) => status.goal && publishGoal(poseStamped(dialect, frame, status.goal))),
    ),
    merge(view$.pipe(calmly()), view$.pipe(filter(({ status }) => status.end !== null))).pipe(
      tap(({ status: { zones: _zones, ...brief } }) => publishStatus({ data: JSON.stringify(brief) })),
    ),
  ).pipe(ignoreElements());
}

/** The best candidates, from blue for no utility to yellow for the most. Those that could not win are grey. */
function frontierMarker(dialect: Dialect, { decision, frame }: View) {
  const shown = (decision?.candidates ?? [])
    .map(({ x, y, utility, excluded }) => ({ x, y, utility: excluded ? null : utility }))
    .sort((a, b) => Number(a.utility === null) - Number(b.utility === null) || (b.utility ?? 0) - (a.utility ?? 0))
    .slice(0, MAX_MARKED_FRONTIERS);
  const utilities = shown.flatMap(({ utility }) => utility ?? []);
  const least = Math.min(0, ...utilities);
  const span = Math.max(least, ...utilities) - least || 1;
  const colour = (share: number) => ({ r: share, g: 0.2 + 0.7 * share, b: 0.8 * (1 - share), a: 1 });
  return {
    header: timelessHeader(dialect, frame),
    ns: 'frontiers',
    id: 0,
    type: SPHERE_LIST,
    pose: { orientation: { x: 0, y: 0, z: 0, w: 1 } },
    scale: { x: MARKER_SIZE_M, y: MARKER_SIZE_M, z: MARKER_SIZE_M },
    color: colour(1),
    points: shown.map(({ x, y }) => ({ x, y, z: 0 })),
    colors: shown.map(({ utility }) => (utility === null ? EXCLUDED_COLOUR : colour((utility - least) / span))),
  };
}
