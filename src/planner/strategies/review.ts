/** The map is changing fast when this share of its floor is new. */
const FAST_GROWTH_SHARE = 0.005;
/** With less than this new, the goal is running out, and each second more towards it must be driven back. */
const TRICKLE_M2 = 3;

/** Decides again soonest when much ground is new, or very little. */
export function whileMapGrows(newShare: number, newM2: number): number {
  if (newShare === 0) return 6;
  return newShare < FAST_GROWTH_SHARE && newM2 >= TRICKLE_M2 ? 2 : 1;
}
