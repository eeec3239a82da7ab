import { setup } from 'xstate';
import { rounded } from '../grid/geometry.ts';
import { type Draft, type Effect, type MissionContext, missingData, record } from './context.ts';
import { requestDecision, reviewGoal } from './decisions.ts';
import type { MissionEvent } from './events.ts';
import { abandonGoal, cancelGoal, markProgress, sendGoal, watchProgress } from './goals.ts';
import { headHome, MAX_HOME_ATTEMPTS } from './homing.ts';
import { observe } from './observe.ts';

const chart = setup({
  types: { context: {} as MissionContext, input: {} as MissionContext, events: {} as MissionEvent },
  // Never run: `transition()` hands these back, and the runner performs them.
  actions: { effect: (_, _effect: Effect) => {} },
});

/** An action from a rule that edits a draft of the context. */
function act(rule: (draft: Draft, event: MissionEvent) => void) {
  return chart.enqueueActions(({ context, event, enqueue }) => {
    const draft: Draft = { ...context, effects: [] };
    rule(draft, event);
    for (const params of draft.effects.splice(0)) enqueue({ type: 'effect', params });
    enqueue.assign(draft);
  });
}

function when(test: (context: MissionContext) => unknown) {
  return ({ context }: { context: MissionContext }) => Boolean(test(context));
}

/** Plans that were made before an interruption are stale after it. Only the operator's own goal outlasts a pause. */
function dropPlans(draft: Draft): void {
  draft.openRequest = null;
  draft.proposal = null;
  if (draft.next?.purpose !== 'operator' || !draft.link.up || draft.leaving) draft.next = null;
}

const hasRested = (context: MissionContext) => context.timeS >= context.restUntilS;

const toStopping = { guard: when((c) => c.end), target: 'stopping' };
const toPaused = { guard: when((c) => c.paused), target: 'paused' };
const toLinkLost = { guard: when((c) => !c.link.up && c.linkWasUp), target: 'linkLost' };
const toWaiting = {
  guard: when((c) => missingData(c).length > 0),
  target: 'waiting',
  actions: act((draft) => cancelGoal(draft, 'no-pose')),
};
const sendNext = {
  guard: when((c) => !c.goal && c.next),
  actions: act((draft) => draft.next && sendGoal(draft, draft.next)),
};
/** In order of priority. Each working state tries these first, so none can decide or send a goal past them. */
const interruptions = [toStopping, toPaused, toLinkLost, toWaiting];
const whileExploring = [...interruptions, { guard: when((c) => c.leaving), target: 'returningHome' }];

/** Algorithm 3. It reads no clock, socket or random source: time arrives on events, and effects leave as values. */
export const missionChart = chart.createMachine({
  id: 'mission',
  context: ({ input }) => input,
  initial: 'waiting',
  on: { '*': { actions: act(observe) } },
  states: {
    waiting: {
      entry: act(dropPlans),
      always: [
        toStopping,
        toPaused,
        toLinkLost,
        { guard: when((c) => missingData(c).length === 0), target: 'exploring' },
      ],
    },
    exploring: {
      always: [
        ...whileExploring,
        { guard: when((c) => c.goal || c.next), target: 'navigating' },
        { guard: when((c) => c.proposal), target: 'awaitingApproval' },
        { guard: when(hasRested), target: 'selecting' },
      ],
    },
    selecting: {
      entry: act((draft) => requestDecision(draft, 'idle')),
      always: [...whileExploring, { guard: when((c) => c.openRequest === null), target: 'exploring' }],
    },
    awaitingApproval: {
      always: [...whileExploring, { guard: when((c) => !c.proposal), target: 'exploring' }],
    },
    navigating: {
      entry: act(markProgress),
      on: { tick: { actions: [act(observe), act(watchProgress), act(reviewGoal)] } },
      always: [...whileExploring, sendNext, { guard: when((c) => !c.goal), target: 'exploring' }],
    },
    returningHome: {
      entry: act((draft) => {
        dropPlans(draft);
        markProgress(draft);
        if (draft.homeAttempts === 0) draft.restUntilS = 0;
        draft.nothingSinceS = null;
        if (draft.goal?.purpose !== 'home') cancelGoal(draft, 'home');
      }),
      on: { tick: { actions: [act(observe), act(watchProgress)] } },
      always: [
        ...interruptions,
        { guard: when((c) => !c.leaving), target: 'exploring' },
        sendNext,
        {
          guard: when(
            (c) => !c.goal && c.openRequest === null && (hasRested(c) || c.homeAttempts >= MAX_HOME_ATTEMPTS),
          ),
          actions: act((draft) => {
            if (draft.wayHomeInDoubt && draft.homeAttempts < MAX_HOME_ATTEMPTS) requestDecision(draft, 'way-home');
            else headHome(draft);
          }),
        },
      ],
    },
    paused: {
      entry: [act(dropPlans), act((draft) => cancelGoal(draft, 'paused'))],
      on: { link: { actions: [act(observe), act(dropPlans)] } },
      always: [toStopping, { guard: when((c) => !c.paused), target: 'waiting' }],
    },
    linkLost: {
      entry: act(dropPlans),
      always: [toStopping, toPaused, { guard: when((c) => c.link.up || !c.linkWasUp), target: 'waiting' }],
    },
    stopping: {
      entry: [act(dropPlans), act((draft) => cancelGoal(draft, 'ending'))],
      always: [
        { guard: when((c) => !c.goal), target: 'ended' },
        { guard: when((c) => c.goal?.cancelling?.unconfirmed), target: 'ended', actions: act(abandonGoal) },
      ],
    },
    ended: {
      type: 'final',
      entry: act((draft) => {
        if (!draft.end) return;
        const { reason, detail, home } = draft.end;
        record(draft, { type: 'mission.ended', reason, detail, home, distanceM: rounded(draft.distanceM, 2) });
      }),
    },
  },
});
