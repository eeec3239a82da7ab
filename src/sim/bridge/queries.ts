import type { NavigatorNode } from './drive.ts';
import type { Stack } from './stack.ts';

const NAV2_NODES = ['bt_navigator', 'planner_server', 'controller_server'];

/** The services that tell of the robot without moving it. */
export function offerQueries(stack: Stack, navigator: NavigatorNode): void {
  const { services, graph, quirks } = stack;
  services.offer('/rosapi/topics', {
    exists: () => true,
    serve: (_args, reply) => {
      const topics = graph.list();
      reply({ topics: topics.map(([name]) => name), types: topics.map(([, type]) => type) });
    },
  });
  if (stack.dialect === 'ros1') return;
  const current_state = quirks.inactive ? { id: 2, label: 'inactive' } : { id: 3, label: 'active' };
  for (const node of NAV2_NODES) {
    services.offer(stack.name(`${node}/get_state`), {
      exists: () => navigator.running,
      serve: (_args, reply) => reply({ current_state }),
    });
  }
}
