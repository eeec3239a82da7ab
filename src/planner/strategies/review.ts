/** The map is changing fast when this share of its floor is new. */
const FAST_GROWTH_SHARE = 0.005;

/** Decides again the sooner, the more ground is new. */
export function whileMapGrows(newShare: number): number {
  if (newShare === 0) return 6;
  return newShare < FAST_GROWTH_SHARE ? 2 : 1;
}
