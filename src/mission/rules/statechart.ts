import { chartParts } from './chart-parts.ts';

/** No input takes more than a dozen steps. A rule that loops must fail, and not hang with a goal live. */
const MAX_STEPS = 50;

/**
 * Algorithm 3, and all that can interrupt it. It reads no clock, socket or random source: its context is the state
 * that the events fold to, and its actions only conclude further events. A goal's own life is in state/goal-life.ts.
 */
export const missionChart = chartParts.createMachine({
  id: 'mission',
  options: { maxIterations: MAX_STEPS },
  context: ({ input }) => input,
  initial: 'unstarted',
  states: {
    // XState enters the initial state anew for each `transition()`, so it is one that does nothing.
    unstarted: {},
    running: {
      type: 'parallel',
      on: {
        stop: 'stopping',
        fault: 'stopping',
        ending: 'stopping',
        'time.up': { target: 'stopping', actions: 'endAtTimeLimit' },
      },
      states: {
        // What holds in every phase.
        watch: {
          on: {
            tick: {
              actions: [
                'cancelStrays',
                'obeyZones',
                'endIfCancelIsIgnored',
                'watchAlerts',
                'watchHold',
                'watchRange',
                'watchRadio',
                'refreshRoutes',
              ],
            },
            map: { actions: 'wakeForMap' },
            routes: { actions: ['watchRange', 'dropBlockedGoal'] },
            sick: { actions: 'holdForAlert' },
            restarted: { actions: 'cancelLeftovers' },
            retry: { actions: 'tryAgain' },
            'goal.ended': { actions: ['cancelStrays', 'restAfterGoal'] },
            'skip.goal': { actions: 'cancelSkipped' },
            'zone.entered': { actions: 'backOut' },
            'world.moved': { actions: 'reconsiderMap' },
            'entropy.changed': { actions: ['leaveHold', 'reconsiderEntropy'] },
            'zones.changed': { actions: ['obeyZones', 'withdrawOutdatedPlans', 'leaveHold', 'reconsiderZones'] },
            'limit.extended': { actions: 'useExtraTime' },
          },
        },
        cycle: {
          initial: 'unpaused',
          states: {
            paused: {
              entry: ['withdrawPlans', 'cancelForPause'],
              on: { resume: 'unpaused', home: 'unpaused' },
            },
            unpaused: {
              initial: 'waiting',
              on: { pause: 'paused', takeover: 'paused', restarted: '.waiting' },
              states: {
                linkLost: {
                  entry: 'withdrawPlans',
                  on: { 'link.up': 'waiting' },
                },
                waiting: {
                  entry: 'withdrawPlans',
                  always: [
                    { guard: 'hasLostLink', target: 'linkLost' },
                    { guard: 'hasData', target: 'working' },
                    { guard: 'drivesBlind', actions: 'cancelBlindGoal' },
                  ],
                },
                working: {
                  initial: 'exploring',
                  on: {
                    'link.down': 'linkLost',
                    'data.missing': 'waiting',
                    'course.changed': '.exploring',
                    home: '.exploring',
                    retry: '.exploring',
                    goto: '.exploring',
                  },
                  states: {
                    // Between goals. Every other working state comes back here to learn what is next.
                    exploring: {
                      always: [
                        { guard: 'isEnding', target: '#mission.stopping' },
                        { guard: 'isHeadingHome', target: 'returningHome' },
                        { guard: 'isHolding', target: 'holding' },
                        { guard: 'hasGoal', target: 'navigating' },
                        { guard: 'hasProposal', target: 'awaitingApproval' },
                        { guard: 'isFreeToChoose', target: 'selecting' },
                      ],
                    },
                    selecting: {
                      entry: 'askForGoal',
                      on: { decision: { target: 'exploring', actions: 'followDecision' } },
                      always: { guard: 'awaitsNoDecision', target: 'exploring' },
                    },
                    awaitingApproval: {
                      always: { guard: 'hasNoProposal', target: 'exploring' },
                    },
                    navigating: {
                      entry: 'sendIntent',
                      on: {
                        tick: { actions: ['cancelIfStalled', 'reviewGoal'] },
                        decision: { actions: ['followDecision', 'sendIntent'] },
                        'goal.ended': 'exploring',
                      },
                      always: { guard: 'hasNoGoal', target: 'exploring' },
                    },
                    holding: {
                      entry: 'cancelForHold',
                    },
                    returningHome: {
                      entry: 'headHome',
                      on: {
                        tick: { actions: ['cancelIfStalled', 'headHome'] },
                        pose: { actions: 'headHome' },
                        decision: { actions: 'headHome' },
                        routes: { actions: 'headHome' },
                        'goal.ended': { actions: 'headHome' },
                        'zones.changed': { actions: 'headHome' },
                      },
                    },
                  },
                },
              },
            },
          },
        },
      },
    },
    stopping: {
      entry: ['withdrawPlans', 'cancelForEnd'],
      on: { restarted: { actions: 'cancelLeftovers' } },
      always: [
        { guard: 'hasStopped', target: 'ended' },
        { guard: 'mustLeaveUnconfirmed', target: 'ended' },
      ],
    },
    ended: { type: 'final', entry: 'finish' },
  },
});
