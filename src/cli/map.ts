import type { Command } from 'commander';
import { rounded } from '../grid/geometry.ts';
import type { OccupancyGrid } from '../grid/grid.ts';
import { readMapFile } from '../grid/map-file.ts';
import { printResult, printWarning } from './output.ts';

export function register(program: Command): void {
  program
    .command('map')
    .description('Describe a map file.')
    .argument('<map>', 'a map_server YAML file, with a PGM, PNG, BMP or JPEG image')
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample:\n  sortie map office.yaml')
    .action((path: string, options: { json?: boolean }) => {
      const { grid, warnings } = readMapFile(path);
      for (const warning of warnings) printWarning(warning);
      const { width, height, resolutionM, origin } = grid;
      const counts = countCells(grid);
      const countLine = ([name, count]: [string, number]) =>
        `${name.padEnd(10)} ${count} cells, ${rounded(count * resolutionM * resolutionM, 1)} m² ` +
        `(${((100 * count) / grid.cells.length).toFixed(1)}%)`;
      printResult(options, { width, height, resolution: resolutionM, origin, ...counts, warnings }, () =>
        [
          `size       ${width} × ${height} cells, ${rounded(width * resolutionM, 2)} × ${rounded(height * resolutionM, 2)} m`,
          `resolution ${resolutionM} m`,
          `origin     x ${origin.x}, y ${origin.y}, yaw ${origin.yaw}`,
          ...Object.entries(counts).map(countLine),
        ].join('\n'),
      );
    });
}

/** Free is exactly 0 and occupied exactly 100, as in map_server; graded is all between. */
function countCells({ cells }: OccupancyGrid): Record<'free' | 'occupied' | 'unknown' | 'graded', number> {
  const counts = { free: 0, occupied: 0, unknown: 0, graded: 0 };
  for (const value of cells) {
    if (value < 0) counts.unknown++;
    else if (value === 0) counts.free++;
    else if (value === 100) counts.occupied++;
    else counts.graded++;
  }
  return counts;
}
