import type { OccupancyGrid } from '../../grid/grid.ts';

const LETHAL = 100;
const INSCRIBED = 99;
/** Enough to judge by, so that a large map costs little. */
const SAMPLED_WALLS = 2000;

export const COSTS_AS_PROBABILITIES = {
  cause: 'The map holds costs, not probabilities, and those near a wall are being read as more wall.',
  advice: "Set ros.mapTopic to SLAM's own map, or ros.mapType to costmap.",
};

/** A costmap rings each obstacle with cells of 99. A mapper has free floor beside its walls. */
export function holdsCosts({ cells, width }: OccupancyGrid): boolean {
  if (!cells.includes(INSCRIBED)) return false;
  let [ringed, bare] = [0, 0];
  for (
    let cell = cells.indexOf(LETHAL);
    cell >= 0 && ringed + bare < SAMPLED_WALLS;
    cell = cells.indexOf(LETHAL, cell + 1)
  ) {
    const beside = [cells[cell - 1], cells[cell + 1], cells[cell - width], cells[cell + width]];
    if (beside.some((value) => value >= 0 && value < INSCRIBED)) bare++;
    else if (beside.includes(INSCRIBED)) ringed++;
  }
  return ringed > 10 * (bare + 1);
}
