import { distanceM } from '../../grid/geometry.ts';
import { type GridGeometry, geometryOf } from '../../grid/grid.ts';
import { pursued } from './goal-life.ts';
import { type MissionState, NO_PROBES, note, silenceFrom } from './state.ts';

const GROWTH_M2 = 1;
const SET_OFF_M = 0.3;
const GAPS_KEPT = 5;
/** A smaller map may lose half of its floor to one correction. */
const SIZEABLE_M2 = 20;
/** A jump of the pose and a loss of the map this close together have one cause. */
const TOGETHER_S = 15;

export function noteMap(draft: MissionState, geometry: GridGeometry): void {
  const { geometry: before, silence, gaps, slides } = draft.map;
  const sameSize =
    before?.width === geometry.width &&
    before.height === geometry.height &&
    before.resolutionM === geometry.resolutionM;
  const slid = sameSize && distanceM(before.origin, geometry.origin) >= geometry.resolutionM / 2;
  const gap =
    silence.movedAtS === null ? [] : [{ waitedS: draft.timeS - silence.movedAtS, strayedM: silence.strayedM }];
  const { count, from, farthestM } = slides ?? { count: 0, from: (before ?? geometry).origin, farthestM: 0 };
  const slidAgain = { count: count + 1, from, farthestM: Math.max(farthestM, distanceM(from, geometry.origin)) };
  note(draft, 'map', {
    geometry: geometryOf(geometry),
    silence: silenceFrom(draft.robot.pose),
    gaps: gap.length > 0 ? [...gaps, ...gap].slice(-GAPS_KEPT) : gaps,
    slides: slid ? slidAgain : sameSize ? slides : null,
  });
}

/** After each pose: what a mapper that works would by now have had reason to show. */
export function noteSilence(draft: MissionState): void {
  const { pose } = draft.robot;
  const { silence } = draft.map;
  if (!pose) return;
  const from = silence.from ?? pose;
  const strayedM = Math.max(silence.strayedM, distanceM(from, pose));
  const goal = pursued(draft.goals.live);
  const explores = goal?.purpose === 'frontier' || goal?.purpose === 'probe';
  note(draft, 'map', {
    silence: {
      from,
      strayedM,
      movedAtS: silence.movedAtS ?? (strayedM >= SET_OFF_M ? draft.timeS : null),
      nearedFrontier: silence.nearedFrontier || (explores && distanceM(pose, goal) <= draft.settings.sensor.range),
    },
  });
}

export function noteArea(draft: MissionState, areaM2: number, searchedM2 = 0): void {
  const { grownAreaM2, shrunk } = draft.map;
  const atS = shrunk?.atS ?? draft.timeS;
  const withJump = shrunk?.withJump || draft.robot.jumpsAtS.some((jumpS) => Math.abs(jumpS - atS) <= TOGETHER_S);
  const hasShrunk = grownAreaM2 >= SIZEABLE_M2 && areaM2 < grownAreaM2 / 2;
  note(draft, 'map', { areaM2, shrunk: hasShrunk ? { atS, withJump } : null });
  const hasGrown = areaM2 >= grownAreaM2 + GROWTH_M2;
  const hasSearched = searchedM2 >= draft.map.searchedM2 + GROWTH_M2;
  if (!hasGrown && !hasSearched) return;
  note(draft, 'map', { ...(hasGrown && { grownAreaM2: areaM2 }), ...(hasSearched && { searchedM2 }) });
  note(draft, 'attempts', { failuresInRow: 0, switches: 0, probes: NO_PROBES });
}
