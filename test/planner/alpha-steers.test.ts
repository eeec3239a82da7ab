import { describe, expect, test } from 'vitest';
import { distanceM } from '../../src/grid/geometry.ts';
import { decide } from '../../src/planner/decide.ts';
import { startMission } from '../../src/runner/launch.ts';
import { answer } from '../../src/runner/planner-task.ts';
import { settingsFromOverrides } from '../../src/settings/mission-file.ts';
import { hasShared, sharedMaps } from '../support/shared.ts';

/**
 * Runs a mission at α = 0.5, and puts each of its decisions to α = 5 too, on the same inputs. The two differ if only
 * one has a goal, or if their goal regions do not overlap.
 */
async function contrast(overrides) {
  const { path, start } = sharedMaps().find(({ name }) => name === 'willow');
  const world = `sim=${JSON.stringify({ map: path, start, mapper: 'trinary' })}`;
  const settings = settingsFromOverrides([
    world,
    'robot.radius=0.2',
    'returnHome=false',
    'entropy.alpha=0.5',
    ...overrides,
  ]);
  const counts = { decisions: 0, different: 0 };
  const plan = async (task) => {
    const own = answer(task);
    if (task.wanted !== 'decision') return own;
    const { map, request } = task;
    const entropy = { family: 'behavioral', alpha: 5 };
    const other = decide(map, { ...request, settings: { ...request.settings, entropy } });
    const [a, b] = [own, other].map(({ candidates, chosen }) => candidates[chosen]);
    counts.decisions++;
    if (a && b ? distanceM(a, b) > 2 * settings.goals.radius : a !== b) counts.different++;
    return own;
  };
  const run = startMission(settings, { speed: 'max', planner: { plan, close: async () => {} } });
  await run.finished;
  await run.close();
  return counts;
}

describe.skipIf(!hasShared)('on the three-valued Willow map, α = 0.5 and α = 5', () => {
  test('choose differently in at least a fifth of the decisions', async () => {
    // One mission's share lies anywhere from 0.18 to 0.26.
    let [decisions, different] = [0, 0];
    for (const seed of [1, 2, 3]) {
      const counts = await contrast(['duration=4m', `seed=${seed}`]);
      decisions += counts.decisions;
      different += counts.different;
    }
    expect(decisions).toBeGreaterThan(60);
    expect(different / decisions).toBeGreaterThanOrEqual(0.2);
  });

  test('choose alike without the confidence layer', async () => {
    const { decisions, different } = await contrast(['duration=1m', 'confidence=off']);
    expect(decisions).toBeGreaterThan(5);
    expect(different).toBe(0);
  });
});
