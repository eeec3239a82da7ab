/**
 * The cells that a round body covers when it stands on a cell's centre, as a half-width for each row offset 0, 1, 2...
 * A cell counts if the body overlaps any part of it. The eight neighbours always count.
 */
export function bodyHalfWidths(radiusM: number, resolutionM: number): number[] {
  const radius = radiusM / resolutionM;
  const overlaps = (cols: number, rows: number) => {
    const gapX = Math.max(cols - 0.5, 0);
    const gapY = Math.max(rows - 0.5, 0);
    // The margin keeps a float32 resolution from changing the answer at an exact fit.
    return (cols <= 1 && rows <= 1) || gapX * gapX + gapY * gapY < radius * radius - 1e-4;
  };
  const halfWidths: number[] = [];
  for (let rows = 0; overlaps(0, rows); rows++) {
    let cols = 0;
    while (overlaps(cols + 1, rows)) cols++;
    halfWidths.push(cols);
  }
  return halfWidths;
}

/** Calls `visit` with each span of cell indexes [from, to) that a run of cells, dilated by the kernel, covers. */
export function dilateRun(
  size: { width: number; height: number },
  halfWidths: readonly number[],
  run: { row: number; fromCol: number; toCol: number },
  visit: (from: number, to: number) => void,
): void {
  const reach = halfWidths.length - 1;
  for (let row = Math.max(0, run.row - reach); row <= Math.min(size.height - 1, run.row + reach); row++) {
    const half = halfWidths[Math.abs(row - run.row)];
    visit(
      row * size.width + Math.max(0, run.fromCol - half),
      row * size.width + Math.min(size.width, run.toCol + half),
    );
  }
}
