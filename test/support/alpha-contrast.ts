import { distanceM } from '../../src/grid/geometry.ts';
import { discardingLog } from '../../src/mission/event-log.ts';
import { perceivedGrid } from '../../src/planner/confidence.ts';
import { decide } from '../../src/planner/decide.ts';
import { MissionRun } from '../../src/runner/mission-run.ts';
import { missionStarted } from '../../src/runner/opening.ts';
import { settingsFromOverrides } from '../../src/settings/mission-file.ts';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { sharedMaps } from './shared.ts';

export const ALPHA_ENDS = [0.5, 5];

/** A mission on the Willow map with a three-valued mapper, and otherwise the defaults. */
export function willowMission(overrides) {
  const { path, start } = sharedMaps().find(({ name }) => name === 'willow');
  const world = `sim=${JSON.stringify({ map: path, start, mapper: 'trinary' })}`;
  return settingsFromOverrides([world, 'robot.radius=0.2', 'returnHome=false', ...overrides]);
}

/** Of the floor on the map, the share about which the confidence layer has no doubt left. */
function wellSeenShare(fold) {
  const perceived = perceivedGrid(fold.known, fold.request().settings).cells;
  let [floor, wellSeen] = [0, 0];
  fold.known.grid.cells.forEach((value, cell) => {
    if (value !== 0) return;
    floor++;
    if (perceived[cell] === 0) wellSeen++;
  });
  return wellSeen / floor;
}

/**
 * Runs a mission, and puts each of its decisions to `otherAlpha` too, on the same inputs. The two differ if only one
 * has a goal, or if their goal regions do not overlap.
 */
export async function contrastAlpha(settings, otherAlpha) {
  const counts = { decisions: 0, different: 0 };
  const planner = {
    async decide(map, request) {
      const own = decide(map, request);
      const entropy = { family: 'behavioral', alpha: otherAlpha };
      const other = decide(map, { ...request, settings: { ...request.settings, entropy } });
      const [a, b] = [own, other].map(({ candidates, chosen }) => candidates[chosen]);
      counts.decisions++;
      if (a && b ? distanceM(a, b) > 2 * settings.goals.radius : a !== b) counts.different++;
      return own;
    },
    close: async () => {},
  };
  let wellSeenAt95 = null;
  const onEvent = (event, fold) => {
    if (event.type === 'tick' && event.truth.coverage >= 0.95) wellSeenAt95 ??= wellSeenShare(fold);
  };
  const robot = new SimRobot(Simulator.create(settings), 'max');
  const run = new MissionRun({ robot, planner, log: discardingLog(), onEvent }, missionStarted(settings));
  const summary = await run.finished;
  await run.close();
  return { ...counts, summary, wellSeenAt95, wellSeenAtEnd: wellSeenShare(run.fold) };
}
