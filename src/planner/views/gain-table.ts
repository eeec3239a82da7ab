import { cellEntropyTable, type EntropySpec, entropy } from '../../entropy/entropy.ts';
import type { PlannerSettings } from '../types.ts';
import { tablesOf } from '../valuation.ts';
import type { Sight } from './view.ts';

/** Beams past this many add nothing to a cell. */
export const MAX_BEAMS_PER_CELL = 8;
export const GAIN_TABLE_LENGTH = (MAX_BEAMS_PER_CELL + 1) * 256;
/** The `expected` model's chance that one beam reports a cell rightly. */
const BEAM_ACCURACY = 0.85;

/** The entropy that a cell is expected to have after `beams` independent readings. */
function expectedEntropyAfter(p: number, beams: number, spec: EntropySpec): number {
  const chanceOf = (right: number, wrong: number) =>
    Math.exp(right * Math.log(BEAM_ACCURACY) + wrong * Math.log(1 - BEAM_ACCURACY));
  let nats = 0;
  for (let hits = 0, ways = 1; hits <= beams; ways = (ways * (beams - hits)) / (hits + 1), hits++) {
    const ifOccupied = p * chanceOf(hits, beams - hits);
    const ifFree = (1 - p) * chanceOf(beams - hits, hits);
    const chance = ifOccupied + ifFree;
    nats += ways * chance * entropy([ifOccupied / chance, ifFree / chance], spec);
  }
  return nats;
}

/**
 * What one more beam through a cell adds to the gain, indexed by `earlier beams << 8 | value`. In the `sum` model the
 * first beam takes all the cell's entropy.
 */
function gainTable(spec: EntropySpec, gainModel: PlannerSettings['gainModel']): Float64Array {
  const entropies = cellEntropyTable(spec);
  const table = new Float64Array(GAIN_TABLE_LENGTH);
  if (gainModel === 'sum') {
    table.set(entropies);
    return table;
  }
  for (let value = 0; value < 256; value++) {
    let left = entropies[value];
    for (let earlier = 0; earlier < MAX_BEAMS_PER_CELL; earlier++) {
      // Behavioral entropy is not concave for α > 1: a reading may be expected to raise it, which is no gain.
      const after = Math.min(left, expectedEntropyAfter(value > 100 ? 0.5 : value / 100, earlier + 1, spec));
      table[(earlier << 8) | value] = left - after;
      left = after;
    }
  }
  return table;
}

export function gainTables({ settings, valuation }: Sight): Float64Array {
  return tablesOf(valuation, (spec) => gainTable(spec, settings.gainModel));
}
