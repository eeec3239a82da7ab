import { distanceM } from '../../grid/geometry.ts';
import type { Scene } from '../scene.ts';
import type { Blocks } from '../views/blocks.ts';
import { flagsOf, SEARCHED } from './ground.ts';
import { JoinedGround } from './joined.ts';
import { latticeOn } from './lattice.ts';

/** Beyond the sensor's range: floor this near the robot may be too new to be in its own news. */
const UNTOLD_M = 4;

/** The blocks of our map that a teammate's camera has searched, some of them more than once. */
export function blocksSearchedByTeam(scene: Scene, blocks: Blocks): number[] {
  const joined = JoinedGround.of(scene);
  if (!joined) return [];
  const { ground, request } = joined;
  const { canvas } = scene.terrain;
  const robot = joined.inTeamFrame(scene.request.pose);
  const nearM = scene.request.settings.sensor.rangeM + UNTOLD_M;
  const turnRad = -request.frame.yaw - canvas.origin.yaw;
  // A lattice that is turned against the blocks must be finer, to miss none.
  const across = Math.ceil((turnRad === 0 ? 1 : Math.SQRT2) / blocks.sideM - 1e-6);
  const cellsUnder = latticeOn(canvas, request.frame, across);
  const searched: number[] = [];
  for (let index = 0; index < ground.count; index++) {
    if (!(joined.theirs(index) & SEARCHED)) continue;
    const [col, row] = [ground.places[2 * index], ground.places[2 * index + 1]];
    if (!flagsOf(ground, index, 0) && distanceM({ x: col + 0.5, y: row + 0.5 }, robot) > nearM) continue;
    const cells = cellsUnder(col, row);
    for (let i = 0; i < cells.length; i++) if (cells[i] >= 0) searched.push(blocks.blockOf(cells[i]));
  }
  return searched;
}
