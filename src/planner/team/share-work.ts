import { significant } from '../../grid/geometry.ts';
import { cellAt } from '../../grid/grid.ts';
import type { Proposal, Scene } from '../scene.ts';
import type { Offer } from '../scraps.ts';
import { type Appraisal, appraise } from './appraise.ts';
import { JoinedGround } from './joined.ts';

/** For `adaptive`: discounts each offer by what teammates have covered or claimed, or values it by the work beyond. */
export function shareWork(scene: Scene, offers: readonly Offer[]): void {
  const joined = JoinedGround.of(scene);
  if (!joined) return;
  const open = offers.filter(({ candidate }) => !candidate.excluded);
  const asked = open.map(({ candidate, costM }) => ({
    cell: cellAt(scene.terrain.canvas, candidate),
    candidate,
    costM,
  }));
  for (const [i, { ownShare, claim, terms, crossing }] of appraise(scene, joined, asked).entries()) {
    const offer = open[i];
    const { candidate, costM } = offer;
    const { likelyGain = 0, searchGain = 0, searchWeight = 0, commitment = 1 } = candidate.terms ?? {};
    const nats = likelyGain + searchWeight * searchGain;
    const share = nats > 0 ? 1 - ((1 - ownShare) * likelyGain) / nats : ownShare;
    const direct = (candidate.utility ?? 0) * share * claim;
    const across = crossing ? (commitment * crossing.nats * crossing.claim) / (costM + crossing.beyondM) : 0;
    const crosses = crossing !== null && across > direct;
    candidate.utility = significant(Math.max(direct, across), 5);
    candidate.terms = { ...candidate.terms, ...(crosses ? crossing.terms : terms) };
    offer.nats = crosses ? crossing.nats : offer.nats * share;
    if (crosses) offer.costM += crossing.beyondM;
    else if (ownShare === 0 && searchGain === 0) candidate.excluded = 'teammate';
  }
}

const NO_WORK = 3;

function rankOf({ ownShare, claim, crossing }: Appraisal): number {
  if (ownShare >= 0.5) return claim === 1 ? 0 : 2;
  return crossing ? (crossing.claim === 1 ? 1 : 2) : NO_WORK;
}

/**
 * For a strategy whose utility cannot be scaled. It chooses among the best kind of work that there is: its own, then
 * across a teammate's ground, then what a teammate has claimed.
 */
export function leaveToTeammates(scene: Scene, proposals: readonly Proposal[]): void {
  const joined = JoinedGround.of(scene);
  if (!joined) return;
  const open = proposals.flatMap(({ cell, candidate }) =>
    candidate.excluded || candidate.pathM === null ? [] : { cell, candidate, costM: candidate.pathM + 1 },
  );
  const appraisals = appraise(scene, joined, open);
  const best = Math.min(NO_WORK - 1, ...appraisals.map(rankOf));
  for (const [i, appraisal] of appraisals.entries()) {
    const { candidate } = open[i];
    candidate.terms = { ...candidate.terms, ...(appraisal.crossing?.terms ?? appraisal.terms) };
    if (rankOf(appraisal) > best) candidate.excluded = 'teammate';
  }
}
