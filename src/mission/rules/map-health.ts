import type { MissionState } from '../state/state.ts';

// Sortie assumes a map that keeps coming, keeps its frame, and keeps what it has shown.

/** SLAM that maps only on motion has had reason to publish after this far, or half as far again as it usually waits. */
const MIN_OWED_M = 2;
const MIN_SILENCE_S = 8;
const MIN_SLIDES = 3;
const MIN_SLID_M = 2;

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;

/** The robot has driven far enough, towards unknown ground, that any working mapper would have something to show. */
export function mapIsOwed({ map: { silence, gaps, geometry } }: MissionState): boolean {
  if (!geometry || !silence.nearedFrontier || silence.strayedM < MIN_OWED_M) return false;
  return silence.strayedM >= 1.5 * median(gaps.map(({ strayedM }) => strayedM));
}

export function mapIsFrozen(state: MissionState): boolean {
  const { map, settings, timeS, robot } = state;
  if (map.silence.movedAtS === null || !robot.link.up || !mapIsOwed(state)) return false;
  const usualS = Math.max(
    median(map.gaps.map(({ waitedS }) => waitedS)),
    (settings.ros ?? settings.sim)?.mapPeriod ?? 0,
  );
  return timeS - map.silence.movedAtS >= Math.max(MIN_SILENCE_S, 2 * usualS);
}

/** A map that grows changes its size. One that keeps its size and keeps moving is a window round the robot. */
export function mapIsRolling({ map: { slides } }: MissionState): boolean {
  return slides !== null && slides.count >= MIN_SLIDES && slides.farthestM >= MIN_SLID_M;
}
