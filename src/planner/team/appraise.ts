import { entropy } from '../../entropy/entropy.ts';
import { intoFrame } from '../../grid/frame.ts';
import { rounded } from '../../grid/geometry.ts';
import { type Proposal, type Scene, unknownAreaNats } from '../scene.ts';
import { UNSEEN_CHANCE } from '../search-layer.ts';
import { typicalViewM2, workBeyond } from './beyond.ts';
import { claimsOf } from './claims.ts';
import { coverAt } from './cover.ts';
import type { JoinedGround } from './joined.ts';

/** What a frontier is still worth once a teammate is heading there: enough to follow, if there is nothing else near. */
export const CLAIMED_SHARE = 0.1;
/** With less of its view fresh, a frontier leads onto a teammate's ground, and the rest is the noise of coarse cells. */
const LEAST_FRESH_SHARE = 0.5;
/** Unsearched floor is worth as much as unknown ground once its entropy is a quarter of that. */
const UNSEARCHED_WEIGHT = 4;

/** What the team's news makes of one candidate. */
export interface Appraisal {
  /** The share of its likely gain that is still work. */
  ownShare: number;
  /** `CLAIMED_SHARE`, or 1. */
  claim: number;
  terms: Record<string, number>;
  /** The best work that it leads to across a teammate's ground. */
  crossing: { nats: number; claim: number; beyondM: number; terms: Record<string, number> } | null;
}

/** A robot with a camera has work wherever a teammate has only mapped, the more the lower its α. */
function unsearchedWorth({ request: { settings } }: Scene): number {
  const [chance] = UNSEEN_CHANCE;
  const nats = settings.search ? entropy([chance, 1 - chance], settings.entropy) : 0;
  return rounded(Math.min(1, (UNSEARCHED_WEIGHT * nats) / Math.LN2), 2);
}

const claimTerms = (by?: string) => (by === undefined ? {} : { [`claimedBy:${by}`]: CLAIMED_SHARE });

/** Appraises candidates that the robot can reach, each at the cost given. */
export function appraise(
  scene: Scene,
  joined: JoinedGround,
  open: readonly (Proposal & { costM: number })[],
): Appraisal[] {
  const { sensor } = scene.request.settings;
  const claimant = claimsOf(joined, sensor.rangeM);
  const searchWorth = unsearchedWorth(scene);
  const entries = open.map(({ cell, candidate, costM }) => {
    const at = joined.inTeamFrame(candidate);
    const pathM = candidate.pathM ?? 0;
    const { freshShare, unsearchedShare, by } = coverAt(scene, joined, cell, candidate);
    const isFresh = freshShare >= LEAST_FRESH_SHARE;
    const ownShare = rounded((isFresh ? freshShare : 0) + unsearchedShare * searchWorth, 2);
    const rival = claimant(at, pathM);
    const mapped = by === undefined || ownShare === 1 ? {} : { [`mappedBy:${by}`]: ownShare };
    const claim = rival === undefined ? 1 : CLAIMED_SHARE;
    const appraisal: Appraisal = { ownShare, claim, terms: { ...mapped, ...claimTerms(rival) }, crossing: null };
    return { at, costM, pathM, isFresh, mapped, appraisal };
  });

  const crossable = entries.filter(({ isFresh }) => !isFresh);
  const unsearchedM2 = searchWorth * typicalViewM2(sensor);
  for (const { at, likelyM2, entry, beyondM } of crossable.length > 0
    ? workBeyond(scene, joined, crossable, searchWorth > 0)
    : []) {
    const { costM, pathM, mapped, appraisal } = crossable[entry];
    const rival = claimant(at, pathM + beyondM);
    const beyondM2 = rounded(likelyM2 ?? unsearchedM2, 1);
    const { x, y } = intoFrame(joined.request.frame, at);
    const terms = {
      ...mapped,
      beyondM,
      beyondM2,
      beyondX: rounded(x, 1),
      beyondY: rounded(y, 1),
      ...claimTerms(rival),
    };
    const crossing = {
      nats: unknownAreaNats(scene, beyondM2),
      claim: rival === undefined ? 1 : CLAIMED_SHARE,
      beyondM,
      terms,
    };
    const rate = (way: Appraisal['crossing']) => (way ? (way.nats * way.claim) / (costM + way.beyondM) : 0);
    if (rate(crossing) > rate(appraisal.crossing)) appraisal.crossing = crossing;
  }
  return entries.map(({ appraisal }) => appraisal);
}
