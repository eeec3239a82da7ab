import type { EntropySpec } from '../entropy/entropy.ts';
import type { Canvas } from './canvas.ts';
import { scratch, zeros } from './scratch.ts';
import type { PlanRequest } from './types.ts';
import { forbiddenRuns } from './zones.ts';

/** Which entropy values each cell: the mission's, or that of the `alpha` zone that the cell lies in. */
export interface Valuation {
  /** The mission's comes first. */
  specs: EntropySpec[];
  /** For each cell of the canvas, an index into `specs`. */
  specOf: Uint8Array;
}

/** Where `alpha` zones overlap, the later one holds. */
export function valuationOf(canvas: Canvas, { settings, zones }: Pick<PlanRequest, 'settings' | 'zones'>): Valuation {
  const count = canvas.values.length;
  const regions = zones.filter((zone) => zone.kind === 'alpha');
  if (regions.length === 0) return { specs: [settings.entropy], specOf: zeros(count) };
  const alphas = [...new Set(regions.map(({ alpha }) => alpha))];
  const specOf = new Uint8Array(scratch('spec-of', count), 0, count).fill(0);
  for (const { id, alpha, polygon } of regions) {
    const spec = 1 + alphas.indexOf(alpha);
    forbiddenRuns([{ id, kind: 'keep-out', polygon }], canvas, ({ row, fromCol, toCol }) =>
      specOf.fill(spec, row * canvas.width + fromCol, row * canvas.width + toCol),
    );
  }
  return { specs: [settings.entropy, ...alphas.map((alpha) => ({ family: 'behavioral' as const, alpha }))], specOf };
}

/** One table for each entropy, end to end: an entry is at `specOf[cell] * length + index`. */
export function tablesOf({ specs }: Valuation, tableFor: (spec: EntropySpec) => ArrayLike<number>): Float64Array {
  const tables = specs.map(tableFor);
  const joined = new Float64Array(tables.length * tables[0].length);
  for (const [i, table] of tables.entries()) joined.set(table, i * table.length);
  return joined;
}
