import { z } from 'zod';
import type { MissionSettings } from '../../settings/settings.ts';
import type { NavigatorNode } from './drive.ts';
import { goalIdSchema } from './nav2-node.ts';
import type { Stack } from './stack.ts';

const NAV2_NODES = ['bt_navigator', 'planner_server', 'controller_server'];
const [SUCCEEDED, ABORTED] = [4, 6];

/** The services that tell of the robot without moving it: topics, parameters, lifecycle states and plans. */
export function offerQueries(stack: Stack, navigator: NavigatorNode, settings: MissionSettings): void {
  const { services, graph, quirks } = stack;
  const offer = <Args>(name: string, schema: z.ZodType<Args>, answer: (args: Args) => object, hiddenType?: string) =>
    services.offer(name, {
      hiddenType,
      exists: () => name.startsWith('/rosapi/') || navigator.running,
      serve: (raw, reply) => {
        const args = schema.safeParse(raw ?? {}).data;
        if (args) reply(answer(args));
      },
    });
  const anything = z.looseObject({});
  offer('/rosapi/topics', anything, () => {
    const topics = graph.list({ unpublished: true });
    return { topics: topics.map(([name]) => name), types: topics.map(([, type]) => type) };
  });
  offer('/rosapi/publishers', z.object({ topic: z.string() }), ({ topic }) => ({
    publishers: graph.list().some(([name]) => name === topic) ? [quirks.savedMap ? '/map_server' : '/robot'] : [],
  }));

  const { radius, footprint = [] } = settings.robot;
  const costmap = {
    footprint: JSON.stringify(footprint),
    robot_radius: radius,
    robot_base_frame: 'base_link',
    rolling_window: false,
  };
  // The planner says only whether it can plan at all: its path is one empty pose.
  const path = () => ({ poses: quirks.noPlans ? [] : [{}] });
  if (stack.dialect === 'ros1') {
    const values = new Map(
      Object.entries(costmap).map(([key, value]) => [stack.name(`move_base/global_costmap/${key}`), value]),
    );
    offer('/rosapi/get_param', z.object({ name: z.string() }), ({ name }) => ({
      value: JSON.stringify(values.get(name) ?? null),
    }));
    offer(stack.name('move_base/make_plan'), anything, () => ({ plan: path() }));
    return;
  }

  const filter = { filters: ['zones'], 'zones.filter_info_topic': stack.name('explore/keepout_info') };
  const values = new Map<string, unknown>(
    Object.entries({ ...costmap, plugins: ['static_layer'], ...(quirks.keepOutFilter && filter) }),
  );
  offer(
    stack.name('global_costmap/global_costmap/get_parameters'),
    z.object({ names: z.array(z.string()) }),
    ({ names }) => ({
      values: names.every((name) => values.has(name)) ? names.map((name) => parameterValue(values.get(name))) : [],
    }),
  );
  const current_state = quirks.inactive ? { id: 2, label: 'inactive' } : { id: 3, label: 'active' };
  for (const node of NAV2_NODES) offer(stack.name(`${node}/get_state`), anything, () => ({ current_state }));

  const planner = stack.name('compute_path_to_pose/_action');
  const request = z.object({ goal_id: goalIdSchema });
  const result = () => ({ status: quirks.noPlans ? ABORTED : SUCCEEDED, result: { path: path() } });
  offer(`${planner}/send_goal`, request, () => ({ accepted: !quirks.inactive }), 'ComputePathToPose_SendGoal');
  offer(`${planner}/get_result`, request, result, 'ComputePathToPose_GetResult');
}

function parameterValue(value: unknown) {
  if (typeof value === 'boolean') return { type: 1, bool_value: value };
  if (typeof value === 'number') return { type: 3, double_value: value };
  return typeof value === 'string' ? { type: 4, string_value: value } : { type: 9, string_array_value: value };
}
