import { GOAL_OVERHEAD_M, TURN_COST_M_PER_RAD } from './strategies/adaptive.ts';
import { describeTeamTerms, isTeamTerm } from './team/terms.ts';
import type { Candidate, Strategy } from './types.ts';
import { UNMAPPED_DETOUR } from './way-in.ts';

const TERM_WORDS: Record<string, (value: number) => string> = {
  likelyGain: (nats) => `${nats.toFixed(0)} nats of its gain are likely to be seen, allowing for walls not yet mapped`,
  searchGain: (nats) => `${nats.toFixed(0)} nats of its gain are floor that the camera has not searched`,
  searchWeight: (factor) =>
    `those count ${factor} times beside the likely gain, the more the less it leaves to come back for`,
  unsearchedM2: (area) => `the camera would see ${area.toFixed(0)} m² for the first time`,
  visits: (count) =>
    `the robot has stood close by ${count === 1 ? 'once' : `${count} times`} without clearing it, so its likely gain was divided by ${count + 1}`,
  turnRad: (angle) => `the robot must turn about ${((angle * 180) / Math.PI).toFixed(0)}° to set off`,
  commitment: (factor) => `as the goal already being driven to, its utility counts ${factor} times`,
  tidying: (factor) => `only small gains are left, so nearness matters more, and its utility counts ${factor} times`,
  frontierCells: (cells) => `its frontier has ${cells} cells`,
  straightM: (metres) => `its frontier is ${metres.toFixed(1)} m away in a straight line`,
  boundaryM: (metres) => `it is ${metres.toFixed(1)} m from the boundary in a straight line`,
  stayedM: (metres) => `it is open floor, ${metres.toFixed(1)} m from a frontier that stayed when the robot looked`,
  wallViewM: (metres) => `it is beside the end of a mapped wall, ${metres.toFixed(1)} m beyond the mapped floor`,
  blockedM: (metres) =>
    `it is as near as the robot can get to an obstacle that was not there before; where it wants to go lies ${metres.toFixed(1)} m beyond`,
};

const COST_WORDS = `path length plus ${GOAL_OVERHEAD_M} m, plus ${TURN_COST_M_PER_RAD} m for each radian turned`;

const UTILITY_WORDS: Record<Strategy, string> = {
  paper: 'utility is gain over path length',
  adaptive: `utility is likely gain over ${COST_WORDS}`,
  nearest: 'utility is minus the path length',
  'explore-lite': 'utility is frontier cells minus 3 times the straight distance',
};

const WAY_IN_WORDS = `no way into the boundary is mapped yet, so utility is minus the path length, less ${UNMAPPED_DETOUR} times the distance left`;

const SEARCH_WORDS = `utility is likely gain plus weighted search gain, over ${COST_WORDS}`;

const WALL_WORDS =
  'the sensor clears nothing where it meets no wall, so the nearest wall to follow wins over any frontier';

/** How a candidate's utility came about, a clause for each term. */
export function describeTerms(candidate: Candidate, strategy: Strategy): string[] {
  const clauses = Object.entries(candidate.terms ?? {})
    .filter(([name]) => !isTeamTerm(name))
    .map(([name, value]) => (Object.hasOwn(TERM_WORDS, name) ? TERM_WORDS[name](value) : `${name} is ${value}`))
    .concat(describeTeamTerms(candidate));
  if (candidate.terms?.wallViewM !== undefined) return [WALL_WORDS, ...clauses];
  if (candidate.terms?.searchGain !== undefined) return [SEARCH_WORDS, ...clauses];
  return [candidate.terms?.boundaryM === undefined ? UTILITY_WORDS[strategy] : WAY_IN_WORDS, ...clauses];
}
