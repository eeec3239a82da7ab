// Whole missions on real layouts: ground mapped against the clock, and how soon a mission that can finish does.
import { geometricMeanInterval, mean } from '../../src/study/statistics.ts';
import { KTH, percent, printTable, printTargets, SUBT, timeToCover, withInterval } from './trials.ts';

const LIMIT_S = 7200;
const MAPPERS = ['graded', 'trinary'];

export async function compareOnCourses(trials) {
  const pairs = (cases, baseline, keys) =>
    Promise.all(
      cases.map((trial) =>
        Promise.all(['adaptive', baseline].map((strategy) => trials.run(trial, { strategy, ...keys }))),
      ),
    );
  const [tunnels, floors] = await Promise.all([
    pairs(trials.cases(SUBT), 'explore-lite', { duration: 1800 }),
    pairs(trials.cases(KTH, MAPPERS), 'nearest', { duration: LIMIT_S }),
  ]);
  const [rows, notes, targets] = [[], [], {}];
  const addRow = (label, ratios, target) => {
    const interval = geometricMeanInterval(ratios);
    rows.push([label, ratios.length, withInterval(interval), target ?? '']);
    return interval.mean;
  };

  if (tunnels.length > 0) {
    const mapped = tunnels.map(([ours, theirs]) => ours.summary.coverage / theirs.summary.coverage);
    const ratio = addRow('Ground mapped in 30 minutes on SubT courses, over `explore-lite`', mapped, '1.08');
    const [ours, theirs] = [0, 1].map((side) => tunnels.map((pair) => pair[side].summary));
    const homeIn = (runs) => runs.filter(({ home }) => home === 'reached').length;
    const unusedS = (runs) => mean(runs.map(({ durationS }) => 1800 - durationS)).toFixed(0);
    notes.push(
      `SubT: \`adaptive\` was home in time in ${homeIn(ours)} of ${ours.length} runs, with a mean ${unusedS(ours)} s unused; \`explore-lite\` in ${homeIn(theirs)}, with ${unusedS(theirs)} s.`,
    );
    targets['at least 1.08 of explore-lite on SubT, home in time'] = ratio >= 1.08 && homeIn(ours) === ours.length;
  }
  if (floors.length > 0) {
    const ours = floors.map(([run]) => run);
    const to99 = ours.filter((run) => timeToCover(run, 0.99) !== null);
    const overNearest = (measure) => floors.map(([own, nearest]) => measure(own) / measure(nearest));
    const overOwn = (measure) => to99.map((run) => measure(run) / timeToCover(run, 0.99));
    const [explored, home] = [(run) => run.exploredS, (run) => run.summary.durationS];
    const ends = addRow('Time until exploring ends on KTH floors, over `nearest`', overNearest(explored), '0.9');
    const tail = addRow('The same, over its own time to 99%', overOwn(explored), '1.2');
    addRow('Time until it is home again, over `nearest`', overNearest(home));
    addRow('The same, over its own time to 99%', overOwn(home));
    const coverages = ours.map(({ summary }) => summary.coverage);
    notes.push(
      `KTH: \`adaptive\` mapped a mean ${percent(mean(coverages))}, and at least ${percent(Math.min(...coverages))}; ${ours.length - to99.length} of ${ours.length} runs ended below 99%.`,
    );
    targets['at most 0.9 of nearest on KTH floors'] = ends <= 0.9;
    targets['at least 98.5% mapped in every run'] = Math.min(...coverages) >= 0.985;
    targets['at most 1.2 of its own time to 99%'] = tail <= 1.2;
  }
  if (rows.length === 0) return;
  printTable([['`adaptive`', 'Runs', 'Ratio', 'Target'], ...rows]);
  console.log(`${notes.join('\n')}\n`);
  printTargets(targets);
}

/** The same missions on the KTH floors, against the shortest route that a search finds with the map known. */
export async function compareWithKnownMap(trials) {
  const ratios = await Promise.all(
    trials.cases(KTH, MAPPERS).map(async (trial) => {
      const [ours, route] = await Promise.all([
        trials.run(trial, { strategy: 'adaptive', duration: LIMIT_S }),
        // No mapper takes part in a route, so one serves both.
        trials.run({ ...trial, mapper: 'trinary' }, {}, { knownMap: true, coverage: 0.95 }),
      ]);
      return (ours.summary.milestones['95']?.distanceM ?? LIMIT_S) / route.summary.distanceM;
    }),
  );
  if (ratios.length === 0) return;
  const ratio = geometricMeanInterval(ratios);
  console.log(
    `Distance to 95% on KTH floors, over the route with the map known: ${withInterval(ratio)} in ${ratios.length} runs.\n`,
  );
  printTargets({ 'at most 1.46 of the route with the map known': ratio.mean <= 1.46 });
}
