import type { Command } from 'commander';
import { describeEntropy } from '../entropy/entropy.ts';
import { type Point, rounded } from '../grid/geometry.ts';
import { cellAt } from '../grid/grid.ts';
import { readMapFile } from '../grid/map-file.ts';
import { decide } from '../planner/decide.ts';
import type { Decision, PlanRequest } from '../planner/types.ts';
import { missionZones } from '../runner/opening.ts';
import { settingsFromOverrides } from '../settings/mission-file.ts';
import { plannerSettings } from '../settings/settings.ts';
import { quantile } from '../study/statistics.ts';
import { collect, parseCount, parsePoint } from './options.ts';
import { printResult, printWarning } from './output.ts';

const ROWS_SHOWN = 10;

interface DecideOptions {
  pose: Point & { yaw?: number };
  set: string[];
  repeat: number;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('decide')
    .description('Make one decision on a saved map.')
    .argument('<map>', 'a map_server YAML file')
    .requiredOption('--pose <x,y>', "the robot's position in metres, and optionally its yaw", parsePoint)
    .option('--set <key=value>', 'set a mission key; repeatable', collect, [])
    .option('--repeat <n>', 'decide this many times, and report the median time', parseCount, 1)
    .option('--json', 'print JSON, with every candidate')
    .addHelpText(
      'after',
      '\nExample:\n  sortie decide office.yaml --pose 2.5,-1 --set strategy=paper --set entropy.alpha=0.8',
    )
    .action((path: string, options: DecideOptions) => {
      const settings = settingsFromOverrides(options.set, printWarning);
      const { grid, warnings } = readMapFile(path);
      for (const warning of warnings) printWarning(warning);
      if (grid.cells[cellAt(grid, options.pose)] !== 0) {
        printWarning(
          `the pose is not on free ground of ${path}; paths start from the nearest place where the robot fits`,
        );
      }
      const request: PlanRequest = {
        settings: plannerSettings(settings),
        pose: { yaw: 0, ...options.pose },
        home: null,
        zones: missionZones(settings),
        avoided: [],
        current: null,
        rangeLeftM: null,
      };
      const timesMs: number[] = [];
      let decision: Decision;
      do {
        const startMs = performance.now();
        decision = decide({ grid, looks: null }, request);
        timesMs.push(performance.now() - startMs);
      } while (timesMs.length < options.repeat);
      const { verdict, chosen, candidates, route, mapKind } = decision;
      const result = { verdict, chosen, candidates, route, mapKind, elapsedMs: rounded(quantile(timesMs, 0.5), 3) };
      printResult(options, result, () => describe(result, request));
    });
}

function describe(
  result: Pick<Decision, 'verdict' | 'chosen' | 'candidates'> & { elapsedMs: number },
  { settings }: PlanRequest,
) {
  const { candidates, chosen } = result;
  const line = (cells: string[]) => cells.map((cell) => cell.padStart(11)).join('');
  const open = candidates.filter(({ excluded }) => !excluded).sort((a, b) => (b.utility ?? 0) - (a.utility ?? 0));
  const rows = open
    .slice(0, ROWS_SHOWN)
    .map(({ x, y, gain, pathM, utility }) =>
      line([x, y, gain, pathM, utility].map((value) => (value ?? 0).toFixed(2))),
    );
  return [
    `${settings.strategy}, ${describeEntropy(settings.entropy)}: ${candidates.length} candidates, ${open.length} of them open, in ${result.elapsedMs.toFixed(1)} ms`,
    chosen === null ? `No goal: ${result.verdict}.` : `Go to (${candidates[chosen].x}, ${candidates[chosen].y}).`,
    ...(rows.length > 0 ? [line(['x', 'y', 'gain', 'path (m)', 'utility']), ...rows] : []),
  ].join('\n');
}
