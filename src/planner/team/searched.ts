import { intoFrame } from '../../grid/frame.ts';
import { distanceM } from '../../grid/geometry.ts';
import { toGrid } from '../../grid/grid.ts';
import type { Scene } from '../scene.ts';
import type { Blocks } from '../views/blocks.ts';
import { flagsOf, SEARCHED } from './ground.ts';
import { JoinedGround } from './joined.ts';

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
  const [cos, sin] = [Math.cos(turnRad), Math.sin(turnRad)].map((part) => part / (across * canvas.resolutionM));
  const searched: number[] = [];
  for (let index = 0; index < ground.count; index++) {
    const own = flagsOf(ground, index, 0);
    if (!(joined.theirs(index) & SEARCHED)) continue;
    const corner = { x: ground.places[2 * index] + 0.5 / across, y: ground.places[2 * index + 1] + 0.5 / across };
    if (!own && distanceM(corner, robot) > nearM) continue;
    const first = toGrid(canvas, intoFrame(request.frame, corner));
    for (let up = 0; up < across; up++) {
      for (let along = 0; along < across; along++) {
        const x = Math.floor(first.x + along * cos - up * sin);
        const y = Math.floor(first.y + along * sin + up * cos);
        if (x >= 0 && y >= 0 && x < canvas.width && y < canvas.height)
          searched.push(blocks.blockOf(y * canvas.width + x));
      }
    }
  }
  return searched;
}
