import { enqueueActions, setup } from 'xstate';
import type { EventBody } from '../events.ts';
import { pursued } from '../state/goal-life.ts';
import type { MissionState } from '../state/state.ts';
import { holdForAlert, watchAlerts } from './alerts.ts';
import {
  dropBlockedGoal,
  followDecision,
  hasRested,
  reconsider,
  restAfterGoal,
  reviewIsDue,
  wakeForMap,
} from './choosing.ts';
import { leaveHold, tryAgain, useExtraTime } from './course.ts';
import { watchRadio } from './errands.ts';
import { hasData, mustNotDrive, trustsPose } from './evidence.ts';
import {
  backOut,
  cancelGoals,
  cancelIfStalled,
  cancelLeftovers,
  cancelStrays,
  obeyZones,
  sendIntent,
} from './goals.ts';
import { headHome, refreshRoutes, watchHold, watchRange } from './homing.ts';
import { ask, awaitsDecision, withdrawPlans } from './requests.ts';
import type { Signal } from './signals.ts';
import { endAtTimeLimit, endIfCancelIsIgnored, finish, hasStopped, mustLeaveUnconfirmed } from './stopping.ts';
import { Turn } from './turn.ts';

// The names that the statechart uses, each bound to its rule.

type Rule = (turn: Turn, signal: Signal) => void;
type Conclude = { type: 'conclude'; params: EventBody };

/** The conclusions that the statechart must act on in turn. */
const RAISES: Partial<Record<EventBody['type'], Signal>> = {
  'exploring.ended': { type: 'course.changed' },
  'exploring.resumed': { type: 'course.changed' },
  errand: { type: 'course.changed' },
  ending: { type: 'ending' },
};

function act(rule: Rule) {
  return enqueueActions<MissionState, Signal, undefined, Signal, never, Conclude, never, never, never>(
    ({ context, event, enqueue }) => {
      const turn = new Turn(context);
      rule(turn, event);
      if (turn.concluded.length === 0) return;
      enqueue.assign(turn.state);
      for (const params of turn.concluded) {
        enqueue({ type: 'conclude', params });
        const raised = RAISES[params.type];
        if (raised) enqueue.raise(raised);
      }
    },
  );
}

const actions = {
  // Never run: `transition()` hands these back, and `decide` collects them.
  conclude: (_: unknown, _event: EventBody) => {},
  askForGoal: act((turn) => awaitsDecision(turn.state) || ask(turn, 'idle')),
  reviewGoal: act((turn) => reviewIsDue(turn.state) && ask(turn, 'review')),
  followDecision: act((turn, signal) => signal.type === 'decision' && followDecision(turn, signal)),
  dropBlockedGoal: act((turn, signal) => signal.type === 'routes' && dropBlockedGoal(turn, signal)),
  restAfterGoal: act((turn, signal) => signal.type === 'goal.ended' && restAfterGoal(turn, signal.goal, signal.result)),
  backOut: act((turn, signal) => signal.type === 'zone.entered' && backOut(turn, signal.from)),
  reconsiderEntropy: act((turn) => reconsider(turn, 'entropy')),
  reconsiderZones: act((turn) => reconsider(turn, 'zones')),
  reconsiderMap: act((turn) => reconsider(turn, 'map-moved')),
  withdrawPlans: act((turn) => withdrawPlans(turn)),
  withdrawOutdatedPlans: act((turn) => turn.state.done && withdrawPlans(turn, 'outdated')),
  cancelForPause: act((turn) => cancelGoals(turn, 'paused')),
  cancelForHold: act((turn) => cancelGoals(turn, 'holding')),
  cancelForEnd: act((turn) => cancelGoals(turn, 'ending')),
  cancelBlindGoal: act((turn) => cancelGoals(turn, 'no-pose')),
  cancelSkipped: act((turn) => cancelGoals(turn, 'skipped')),
  cancelIfStalled: act(cancelIfStalled),
  cancelLeftovers: act(cancelLeftovers),
  cancelStrays: act(cancelStrays),
  sendIntent: act(sendIntent),
  obeyZones: act(obeyZones),
  wakeForMap: act(wakeForMap),
  refreshRoutes: act(refreshRoutes),
  watchRange: act(watchRange),
  watchRadio: act(watchRadio),
  watchHold: act(watchHold),
  watchAlerts: act(watchAlerts),
  holdForAlert: act(holdForAlert),
  leaveHold: act(leaveHold),
  tryAgain: act(tryAgain),
  useExtraTime: act(useExtraTime),
  headHome: act(headHome),
  endAtTimeLimit: act(endAtTimeLimit),
  endIfCancelIsIgnored: act(endIfCancelIsIgnored),
  finish: act(finish),
};

function when(test: (state: MissionState) => unknown) {
  return ({ context }: { context: MissionState }) => Boolean(test(context));
}

const hasGoal = ({ goals, plan }: MissionState) => goals.live.length > 0 || plan.intent?.awaitsApproval === false;

/** A link that has just come back is given as long as any pose is. */
function drivesBlind(state: MissionState): boolean {
  const { link, linkUpAtS } = state.robot;
  const { poseTimeout } = state.settings.goals;
  if (!link.up || !pursued(state.goals.live) || trustsPose(state)) return false;
  return mustNotDrive(state) || state.timeS - (linkUpAtS ?? 0) > poseTimeout;
}

const guards = {
  hasData: when(hasData),
  hasLostLink: when(({ robot }) => !robot.link.up && robot.linkUpAtS !== null),
  drivesBlind: when(drivesBlind),
  isEnding: when(({ end }) => end),
  isHeadingHome: when(({ done }) => done?.next === 'home'),
  isHolding: when(
    ({ done, plan, goals, radio }) =>
      done && !radio.errand && (plan.intent ?? pursued(goals.live))?.purpose !== 'operator',
  ),
  hasGoal: when(hasGoal),
  hasNoGoal: when((state) => !hasGoal(state)),
  hasProposal: when(({ plan }) => plan.intent?.awaitsApproval),
  hasNoProposal: when(({ plan }) => !plan.intent?.awaitsApproval),
  isFreeToChoose: when((state) => hasRested(state) && !state.radio.errand),
  awaitsNoDecision: when((state) => !awaitsDecision(state)),
  hasStopped: when(hasStopped),
  mustLeaveUnconfirmed: when(mustLeaveUnconfirmed),
};

export const chartParts = setup({
  types: { context: {} as MissionState, input: {} as MissionState, events: {} as Signal },
  actions,
  guards,
});
