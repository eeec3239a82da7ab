// What the search layer adds to a decision: each one of a mission is made again without the camera.
import { decide } from '../../src/planner/decide.ts';
import { startMission } from '../../src/runner/launch.ts';
import { answer } from '../../src/runner/planner-task.ts';
import { missionFromKeys } from '../../src/settings/mission-file.ts';

function cpuMs(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

export async function searchCost(sim, radius) {
  const totals = { decisions: 0, withMs: 0, withoutMs: 0 };
  const plan = async (task) => {
    const own = answer(task);
    if (task.wanted !== 'decision') return own;
    const { map, request } = task;
    const plain = { ...request, settings: { ...request.settings, search: undefined } };
    totals.decisions++;
    totals.withoutMs += cpuMs(() => decide({ ...map, searched: null }, plain));
    totals.withMs += cpuMs(() => decide(map, request));
    return own;
  };
  const keys = {
    duration: 400,
    returnHome: false,
    entropy: { alpha: 0.5 },
    search: { range: 3 },
    robot: { radius },
    sim,
  };
  const run = startMission(missionFromKeys(keys), { speed: 'max', planner: { plan, close: async () => {} } });
  await run.finished;
  await run.close();
  return totals;
}
