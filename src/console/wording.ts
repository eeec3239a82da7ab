// Words that the page and `sortie ctl` share. Nothing here may need Node.
import { place } from '../audit/words.ts';
import { describeEntropy, type EntropySpec } from '../entropy/entropy.ts';
import type { EndReason, HomeResult, Phase } from '../mission/events.ts';
import type { MissionStatus } from '../mission/status.ts';
import type { Decision, MapKind, Strategy } from '../planner/types.ts';

export const PHASE_WORDS: Record<Phase, string> = {
  waiting: 'Waiting for data',
  exploring: 'Exploring',
  selecting: 'Choosing a goal',
  awaitingApproval: 'Awaiting approval',
  navigating: 'Navigating',
  holding: 'Holding',
  paused: 'Paused',
  linkLost: 'Link lost',
  returningHome: 'Returning home',
  stopping: 'Stopping',
  ended: 'Ended',
};

const END_WORDS: Record<EndReason, string> = {
  explored: 'Everything is explored',
  'negligible-gain': 'What is left is not worth the drive',
  unreachable: 'Only unreachable frontiers are left',
  'time-limit': 'The time limit was reached',
  battery: 'The battery ran low',
  'operator-stop': 'The operator ended the mission',
  fault: 'Ended by a fault',
};

const HOME_WORDS: Record<HomeResult, string> = {
  reached: ' The robot is home.',
  unreachable: ' The robot could not reach home.',
  late: ' Time ran out on the way home.',
  'not-asked': '',
};

export const CANCEL_UNCONFIRMED = 'Cancel not confirmed: the robot may still be driving.';

export function cancelIsUnconfirmed({ goal, end }: MissionStatus): boolean {
  return Boolean(goal?.cancelUnconfirmed || end?.cancelUnconfirmed);
}

export function endText({ reason, detail, home }: { reason: EndReason; detail: string; home: HomeResult }): string {
  const addsDetail = detail && reason !== 'operator-stop';
  return `${END_WORDS[reason]}${addsDetail ? ` (${detail})` : ''}.${HOME_WORDS[home]}`;
}

/** Why no change of entropy can change a choice, or null if one can. */
export function whyAlphaIsIdle(
  { strategy, confidence }: { strategy: Strategy; confidence: 'auto' | 'off' },
  mapKind: MapKind | null,
): string | null {
  if (strategy === 'nearest' || strategy === 'explore-lite') {
    return `α has no effect: the ${strategy} strategy does not use entropy.`;
  }
  return mapKind === 'three-valued' && confidence === 'off'
    ? 'α has no effect: the map is three-valued and the confidence layer is off.'
    : null;
}

/** For labels on the map and the charts, where the family goes without saying. */
export function shortEntropyText(entropy: EntropySpec): string {
  return entropy.family === 'behavioral' ? `α = ${entropy.alpha}` : describeEntropy(entropy);
}

export function previewText({ candidates, chosen, keepsGoal, verdict }: Decision): string {
  if (chosen === null) return `Would find no goal (${verdict.replaceAll('-', ' ')}).`;
  const goal = candidates[chosen];
  return `Would ${keepsGoal ? 'keep its goal:' : 'drive'} ${Math.round(goal.pathM ?? 0)} m to ${place(goal)}.`;
}
