import { expect, test } from 'vitest';
import { LatestOnly, PlannerPool } from '../../src/runner/planner-pool.ts';
import { paintedGrid, requestAt } from '../planner/support.ts';

const taskAt = (x) => ({
  wanted: 'routes',
  map: { grid: paintedGrid(9, 3, [[0, 0, 9, 3, 0]]), looks: null },
  request: requestAt([x, 1.55], {}, { home: { x: 0.55, y: 1.55 } }),
});

test('of the requests that come while one is computed, only the last is, on the map as it was', async () => {
  const pool = new PlannerPool(600);
  const computed = [];
  const planner = new LatestOnly({
    plan: (task) => computed.push(task.request.pose.x) && pool.plan(task),
    close: () => pool.close(),
  });
  const tasks = [1.55, 2.55, 3.55, 4.55].map(taskAt);
  const answers = Promise.allSettled(tasks.map((task) => planner.plan(task)));
  for (const { map } of tasks) map.grid.cells.fill(100);
  expect((await answers).map(({ value }) => value?.homeM)).toEqual([1, undefined, undefined, 4]);
  expect(computed).toEqual([1.55, 4.55]);
  await planner.close();
});

test('a decision that misses its deadline is given up', async () => {
  // No thread starts within a millisecond.
  const pool = new PlannerPool(0.001);
  await expect(pool.plan(taskAt(2))).rejects.toThrow('no answer within 0.001 s');
  await pool.close();
});
