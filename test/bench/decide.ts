// The time of one cold decision on saved maps, and how time and memory grow with the map.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unknownGrid } from '../../src/grid/grid.ts';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { geometricMeanInterval, quantile } from '../../src/study/statistics.ts';
import { CLI } from '../support/cli.ts';
import { sharedMaps } from '../support/shared.ts';
import { searchCost } from './decide-search.ts';

/** explore_lite's C++ frontier search alone, on a machine where the flood fill below took 67 ms. */
const EXPLORE_LITE_MS = { willow: 24, nav2_warehouse: 165, cmu_gates_f3_cartographer: 63, stata_basement: 36 };
const REFERENCE_FILL_MS = 67;
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

function floodFillMs(side = 2048) {
  const startMs = performance.now();
  const [seen, queue] = [new Uint8Array(side * side), new Int32Array(side * side)];
  queue[0] = (side * side + side) / 2;
  seen[queue[0]] = 1;
  for (let head = 0, tail = 1; head < tail; head++) {
    const cell = queue[head];
    for (let way = 0; way < 4; way++) {
      if (way < 2 && cell % side === way * (side - 1)) continue;
      const next = cell + (way < 2 ? 2 * way - 1 : (2 * way - 5) * side);
      if (next < 0 || next >= seen.length || seen[next]) continue;
      seen[next] = 1;
      queue[tail++] = next;
    }
  }
  return performance.now() - startMs;
}

function decide(path, pose, repeat) {
  const args = ['decide', path, `--pose=${pose}`, '--set', 'robot.radius=0.2', '--repeat', String(repeat), '--json'];
  const output = execFileSync(process.execPath, ['--import', PRINT_PEAK, CLI, ...args], {
    maxBuffer: 1 << 28,
    stdio: 'pipe',
  });
  const [json, peakKb] = String(output).trim().split('\n');
  const { elapsedMs, candidates } = JSON.parse(json);
  return { elapsedMs, candidates: candidates.length, peakMb: Number(peakKb) / 1024 };
}

/** Rooms of 5 m with a door in every wall; the middle of one room in five is unknown. */
function roomsGrid(side) {
  const grid = unknownGrid({ width: side, height: side, resolutionM: 0.05, origin: { x: 0, y: 0, yaw: 0 } });
  grid.cells = grid.cells.map((_, cell) => {
    const [col, row] = [cell % side, Math.floor(cell / side)];
    const [x, y] = [col % 100, row % 100];
    if ((x < 2 && (y < 40 || y > 64)) || (y < 2 && (x < 40 || x > 64))) return 100;
    const unseen = (Math.floor(col / 100) + 2 * Math.floor(row / 100)) % 5 === 1;
    return unseen && Math.min(x, y) > 20 && Math.max(x, y) < 80 ? -1 : 0;
  });
  return grid;
}

const fillMs = quantile(
  Array.from({ length: 7 }, () => floodFillMs()),
  0.5,
);
console.log(`The flood fill took ${fillMs.toFixed(0)} ms, against ${REFERENCE_FILL_MS} ms on the reference machine.\n`);
console.log(
  '| Map | Candidates | Decision, ms | explore_lite, ms, corrected | Ratio |\n| --- | --- | --- | --- | --- |',
);
const ratios = sharedMaps()
  .filter(({ name }) => name in EXPLORE_LITE_MS)
  .map(({ name, path, start }) => {
    const { elapsedMs, candidates } = decide(path, start, 15);
    const referenceMs = (EXPLORE_LITE_MS[name] * fillMs) / REFERENCE_FILL_MS;
    console.log(
      `| ${name} | ${candidates} | ${elapsedMs.toFixed(1)} | ${referenceMs.toFixed(1)} | ${(elapsedMs / referenceMs).toFixed(2)} |`,
    );
    return elapsedMs / referenceMs;
  });
const overall = geometricMeanInterval(ratios).mean;
const uncorrected = (overall * fillMs) / REFERENCE_FILL_MS;
console.log(`\n${overall <= 2 ? 'met' : 'MISSED'}: geometric mean ${overall.toFixed(2)}, target 2`);
console.log(`Without the correction it is ${uncorrected.toFixed(2)}.\n`);

const dir = mkdtempSync(join(tmpdir(), 'sortie-bench-'));
const SIDES = [1265, 4000];
const pathOf = (side) => join(dir, `${side}.yaml`);
for (const side of SIDES) writeMapFiles(roomsGrid(side), pathOf(side));
// The sizes take turns, so that a slow spell of the machine falls on both.
const rounds = Array.from({ length: 5 }, () => SIDES.map((side) => decide(pathOf(side), [2.5, 2.5], 7)));
const [small, large] = SIDES.map((side, i) => {
  const result = rounds.map((round) => round[i]).sort((a, b) => a.elapsedMs - b.elapsedMs)[2];
  console.log(
    `${side}²: ${result.candidates} candidates, ${result.elapsedMs.toFixed(0)} ms, peak ${result.peakMb.toFixed(0)} MB`,
  );
  return result;
});
rmSync(dir, { recursive: true });
const [timeGrowth, memoryGrowth] = [large.elapsedMs / small.elapsedMs, large.peakMb / small.peakMb];
const scales = Math.max(timeGrowth, memoryGrowth) <= 12 && large.peakMb < 1024;
console.log(
  `${scales ? 'met' : 'MISSED'}: ten times the cells take ${timeGrowth.toFixed(1)}× the time and ${memoryGrowth.toFixed(1)}× the memory`,
);

const willow = sharedMaps().filter(({ name }) => name === 'willow');
const searches = [
  ['urban', { world: 'urban' }, 0.3],
  ...willow.map(({ name, path, start }) => [name, { map: path, start }, 0.2]),
];
for (const [name, sim, radius] of searches) {
  const { decisions, withMs, withoutMs } = await searchCost(sim, radius);
  const ratio = withMs / withoutMs;
  console.log(
    `${ratio <= 1.5 ? 'met' : 'MISSED'}: on ${name}, ${decisions} decisions with search take ${ratio.toFixed(2)}× the CPU, target 1.5`,
  );
}
