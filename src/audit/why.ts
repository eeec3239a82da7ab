// A decision in one line. Nothing here may need Node.
import { distanceM } from '../grid/geometry.ts';
import type { Candidate, Decision, Strategy } from '../planner/types.ts';
import { place } from './words.ts';

/** Candidates this near each other are one place, to whoever looks at the map. */
const SAME_PLACE_M = 3;

/** What unsearched floor adds to a candidate's utility, in nats. */
export const searchWorth = ({ terms }: Candidate) => (terms?.searchWeight ?? 1) * (terms?.searchGain ?? 0);
const seenGain = (candidate: Candidate) => (candidate.terms?.likelyGain ?? candidate.gain) + searchWorth(candidate);

/** Each of these terms marks a goal that is not chosen for its gain. */
const ERRANDS = {
  blockedM: 'see whether an obstacle has gone',
  boundaryM: 'look for a way into the boundary',
  wallViewM: 'follow a wall that the sensor has not seen to its end',
};
const errandOf = ({ terms = {} }: Candidate) => Object.entries(ERRANDS).find(([term]) => term in terms)?.[1];

/** What the robot would go there for. An area of new ground takes the map's resolution. */
export function aimOf(candidate: Candidate, resolutionM: number | null): string {
  const { gain, terms = {} } = candidate;
  const errand = errandOf(candidate);
  if (errand) return errand;
  const { likelyGain = gain, unsearchedM2 = 0 } = terms;
  if (searchWorth(candidate) > likelyGain) {
    return unsearchedM2 >= 1 ? `search ${Math.round(unsearchedM2)} m² of floor` : 'look again at glimpsed floor';
  }
  const areaM2 = Math.round((likelyGain / Math.LN2) * (resolutionM ?? 0) * (resolutionM ?? 0));
  return areaM2 >= 1 ? `map about ${areaM2} m²` : 'extend the map';
}

function whyItLost(rival: Candidate, winner: Candidate): string {
  if (seenGain(rival) <= seenGain(winner) && searchWorth(winner) > seenGain(winner) / 2) return 'less to search';
  if (seenGain(rival) <= seenGain(winner)) return 'less of it is likely to be seen';
  if ((rival.utility ?? 0) * (winner.terms?.commitment ?? 1) > (winner.utility ?? 0))
    return 'not enough to change course for';
  return (rival.pathM ?? 0) > (winner.pathM ?? 0)
    ? `is further, at ${Math.round(rival.pathM ?? 0)} m`
    : 'needs a wider turn';
}

/** Why the winner won, and why the best place with more gain did not. Empty if nothing won. */
export function whyChosen({ candidates, chosen }: Decision, strategy: Strategy, resolutionM: number | null): string {
  if (chosen === null) return '';
  const winner = candidates[chosen];
  const aim = `To ${aimOf(winner, resolutionM)}`;
  if (errandOf(winner)) return `${aim}.`;
  if (strategy === 'nearest') return `${aim}: the nearest frontier.`;
  if (strategy === 'explore-lite') return `${aim}: the longest frontier for its distance.`;
  const others = candidates.filter((each) => each !== winner && !each.excluded && each.utility !== null);
  if (others.length === 0) return `${aim}: the only place left that is worth a drive.`;
  const [rival] = others
    .filter((each) => each.gain > winner.gain && distanceM(each, winner) > SAME_PLACE_M)
    .sort((a, b) => (b.utility ?? 0) - (a.utility ?? 0));
  const contrast = rival ? ` ${place(rival)} has more gain, but ${whyItLost(rival, winner)}.` : '';
  return `${aim}: the most gain for the drive.${contrast}`;
}
