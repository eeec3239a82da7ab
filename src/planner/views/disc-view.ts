import { UNKNOWN_BYTE } from '../canvas.ts';
import { scratch } from '../scratch.ts';
import { GAIN_TABLE_LENGTH, gainTables } from './gain-table.ts';
import type { Sight, Viewer } from './view.ts';

/** For each row offset from -reach to reach, how far the disc extends to either side, in cells. */
export function discHalfWidths(radiusCells: number): number[] {
  const reach = Math.floor(radiusCells + 1e-4);
  return Array.from({ length: 2 * reach + 1 }, (_, i) =>
    Math.floor(Math.sqrt(Math.max(0, radiusCells * radiusCells - (i - reach) * (i - reach))) + 1e-4),
  );
}

/** Every cell within the sensor's range, through walls. */
export function discViewer(sight: Sight): Viewer {
  const { values, width, height, resolutionM } = sight.canvas;
  const { specOf } = sight.valuation;
  const table = gainTables(sight);
  const halfWidths = discHalfWidths(sight.settings.sensor.rangeM / resolutionM);
  const reach = (halfWidths.length - 1) / 2;
  // Running sums along each row make a disc cost its height rather than its area.
  const sums = new Float64Array(scratch('view', (width + 1) * height * 8), 0, (width + 1) * height);
  for (let row = 0; row < height; row++) {
    const start = row * (width + 1);
    sums[start] = 0;
    for (let col = 0; col < width; col++) {
      const cell = row * width + col;
      sums[start + col + 1] = sums[start + col] + table[specOf[cell] * GAIN_TABLE_LENGTH + values[cell]];
    }
  }
  const sumBefore = (row: number, col: number) => {
    const inside = row < 0 || row >= height ? 0 : Math.min(width, Math.max(0, col));
    return (inside > 0 ? sums[row * (width + 1) + inside] : 0) + (col - inside) * table[UNKNOWN_BYTE];
  };
  return (cell) => {
    const [col, row] = [cell % width, Math.floor(cell / width)];
    let [gainNats, eastward, northward] = [0, 0, 0];
    halfWidths.forEach((half, i) => {
      const at = (offset: number) => sumBefore(row + i - reach, col + offset);
      const rowNats = at(half + 1) - at(-half);
      gainNats += rowNats;
      eastward += at(half + 1) - at(1) - (at(0) - at(-half));
      northward += Math.sign(i - reach) * rowNats;
    });
    return { gainNats, likelyNats: gainNats, headingRad: Math.atan2(northward, eastward) };
  };
}
