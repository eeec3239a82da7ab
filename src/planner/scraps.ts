import { distanceM, significant } from '../grid/geometry.ts';
import { type Scene, unknownAreaNats } from './scene.ts';
import type { Candidate } from './types.ts';
import { openViewM2 } from './views/block-view.ts';

/** A trip must promise this share of an open view for each metre: 0.12 m² with a 10 m lidar. */
const VIEW_SHARE_PER_M = 0.005;
/** This share of an open view is worth any trip, since a whole wing may lie behind it. */
const SURE_VIEW_SHARE = 0.2;
/** Candidates this near each other see the same scrap. */
const SAME_SCRAP_M = 2.5;
/** Once nothing promises this share of an open view, all that is left is tidying up. */
const TIDYING_VIEW_SHARE = 0.4;
/** Gain then counts to this power. */
const TIDYING_POWER = 0.3;

/** An open candidate, with what it is expected to show and what it costs to get there. */
export interface Offer {
  candidate: Candidate;
  nats: number;
  costM: number;
}

/**
 * Excludes what is not worth its trip, the poorest first, while all that is so left stays a small share of the mapped
 * floor. Both are counted in entropy, so a low α, which sees more in the same ground, leaves less.
 */
export function leaveScraps(scene: Scene, offers: readonly Offer[]): void {
  const { sensor, leaveShare } = scene.request.settings;
  const viewNats = unknownAreaNats(scene, openViewM2(sensor));
  const poor = offers
    .filter(({ candidate }) => !candidate.excluded)
    .filter(({ nats, costM }) => nats < viewNats * Math.min(SURE_VIEW_SHARE, VIEW_SHARE_PER_M * costM))
    .sort((a, b) => a.nats / a.costM - b.nats / b.costM);
  let spareNats = leaveShare * scene.terrain.floorCells * Math.LN2;
  const scraps: { at: Candidate; nats: number }[] = [];
  for (const { candidate, nats } of poor) {
    const same = scraps.find(({ at }) => distanceM(at, candidate) <= SAME_SCRAP_M);
    spareNats -= Math.max(0, nats - (same?.nats ?? 0));
    if (spareNats <= 0) return;
    if (same) same.nats = Math.max(same.nats, nats);
    else scraps.push({ at: candidate, nats });
    candidate.excluded = 'negligible';
  }
}

/**
 * When only small gains are left, their order hardly matters and the driving between them does. So the smaller are
 * raised, and the robot clears what it passes. With a camera the order is α's to choose.
 */
export function favourTidying(scene: Scene, offers: readonly Offer[]): void {
  const { sensor, search } = scene.request.settings;
  const mostNats = TIDYING_VIEW_SHARE * unknownAreaNats(scene, openViewM2(sensor));
  const open = offers.filter(({ candidate }) => !candidate.excluded);
  if (search || open.some(({ nats, candidate }) => nats >= mostNats || candidate.terms?.beyondM)) return;
  const largest = open.reduce((most, { candidate }) => Math.max(most, candidate.terms?.likelyGain ?? 0), 0);
  for (const { candidate } of open) {
    const likelyGain = candidate.terms?.likelyGain || largest;
    if (likelyGain === largest) continue;
    const tidying = significant(Math.exp((1 - TIDYING_POWER) * Math.log(largest / likelyGain)), 3);
    candidate.utility = significant((candidate.utility ?? 0) * tidying, 5);
    candidate.terms = { ...candidate.terms, tidying };
  }
}
