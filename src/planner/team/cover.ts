import type { Point } from '../../grid/geometry.ts';
import { UNKNOWN_BYTE } from '../canvas.ts';
import type { Scene } from '../scene.ts';
import { indexAt, indexOf, mayBeNearTeammate, OPEN, SEARCHED } from './ground.ts';
import type { JoinedGround } from './joined.ts';

const RAYS = 24;
const STEP_M = 0.5;
/** Of a ray, the share that gets a step further into unknown ground, as in the likely gain. */
const CARRIES = 0.78;
const HEADINGS = Array.from({ length: RAYS }, (_, ray) => (2 * Math.PI * ray) / RAYS);

/** How the unknown ground in view from a place divides. The rest of it a teammate has both mapped and searched. */
export interface Cover {
  freshShare: number;
  unsearchedShare: number;
  /** A teammate that has mapped some of it. */
  by?: string;
}

const ALL_FRESH: Cover = { freshShare: 1, unsearchedShare: 0 };

export function coverAt({ sight: { canvas, settings } }: Scene, joined: JoinedGround, cell: number, at: Point): Cover {
  const { values, width, height, resolutionM } = canvas;
  const [col, row] = [(cell % width) + 0.5, Math.floor(cell / width) + 0.5];
  const from = joined.inTeamFrame(at);
  if (!mayBeNearTeammate(joined.ground, from, settings.sensor.rangeM)) return ALL_FRESH;
  const underfoot = joined.theirs(indexAt(joined.ground, from));
  const startsWalledIn = underfoot !== 0 && !(underfoot & OPEN);
  const turnRad = canvas.origin.yaw + joined.request.frame.yaw;
  const stride = Math.max(1, Math.round(STEP_M / resolutionM));
  const steps = settings.sensor.rangeM / resolutionM;
  let [all, fresh, unsearched, mapped] = [0, 0, 0, -1];
  for (const headingRad of HEADINGS) {
    const [cos, sin] = [Math.cos(headingRad), Math.sin(headingRad)];
    const [teamCos, teamSin] = [Math.cos(headingRad + turnRad), Math.sin(headingRad + turnRad)];
    let chance = 1;
    let walledIn = startsWalledIn;
    for (let step = 1; step <= steps; step++) {
      const x = Math.floor(col + step * cos);
      const y = Math.floor(row + step * sin);
      const value = x < 0 || y < 0 || x >= width || y >= height ? UNKNOWN_BYTE : values[y * width + x];
      if (value > settings.occupiedAbovePercent && value <= 100) break;
      if (step % stride !== 0) continue;
      const alongM = step * resolutionM;
      const index = indexOf(
        joined.ground,
        Math.floor(from.x + alongM * teamCos),
        Math.floor(from.y + alongM * teamSin),
      );
      const flags = joined.theirs(index);
      // A ray that leaves a teammate's floor, and not by a frontier, has gone into a wall, unless we see floor there.
      if (flags || value <= 100) walledIn = flags !== 0 && !(flags & OPEN);
      if (value <= 100) continue;
      const weight = chance * step;
      chance *= CARRIES;
      all += weight;
      if (!walledIn) fresh += flags ? weight / 2 : weight;
      else if (flags && !(flags & SEARCHED)) unsearched += weight;
      if (flags && mapped < 0) mapped = index;
    }
  }
  if (mapped < 0) return ALL_FRESH;
  return { freshShare: fresh / all, unsearchedShare: unsearched / all, by: joined.mapperOf(mapped) };
}
