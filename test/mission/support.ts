import { expect } from 'vitest';
import { MissionFold } from '../../src/mission/fold.ts';
import { decide } from '../../src/mission/rules/decide.ts';
import { missionStarted } from '../../src/runner/opening.ts';
import { settingsOf } from '../support/worlds.ts';

export const GEOMETRY = { width: 10, height: 10, resolutionM: 1, origin: { x: 0, y: 0, yaw: 0 } };

/** What reaches the planner, the robot or the operator, in short form. */
function inShort(event) {
  if (event.type === 'request') return event.trigger === 'routes' ? [] : [`decide ${event.trigger}`];
  if (event.type.startsWith('alert.')) return [`${event.type} ${event.kind}`];
  if (!['goal', 'cancel', 'outcome', 'command', 'mission.ended'].includes(event.type)) return [];
  return [`${event.type} ${event.reason ?? event.purpose ?? event.status ?? event.source}`];
}

/**
 * A mission on a line along x, with link, map and pose, whose inputs the test supplies. Each step returns what the rules
 * conclude. Routes are answered at once, as straight lines, and `mission.routes` may change the answer.
 */
export function given(keys = {}, { connected = true, supervised = false } = {}) {
  const fold = new MissionFold({ maps: false });
  let [timeS, at] = [0, { x: 0, y: 0, yaw: 0 }];
  const line = ({ x, y }) => [
    [at.x, at.y],
    [x, y],
  ];
  const wayHome = ({ home } = fold.state.plan.lastRequest) => ({
    homeM: Math.abs(at.x - home.x),
    homeRoute: line(home),
  });

  function when(body) {
    if (fold.facts?.phase === 'ended') return [];
    const input = { ...body, timeS };
    const concluded = decide(fold.facts, input);
    for (const event of [input, ...concluded]) fold.apply({ ...event, timeS });
    const { open, lastRequest } = fold.state.plan;
    if (open?.trigger !== 'routes' || !mission.routes) return concluded.flatMap(inShort);
    const { current } = lastRequest;
    const toGoal = current
      ? { goalM: Math.hypot(current.x - at.x, current.y - at.y), goalRoute: line(current), goalFits: true }
      : { goalM: null, goalRoute: [], goalFits: false };
    const answer = { type: 'routes', requestId: open.requestId, ...wayHome(), ...toGoal, ...mission.routes };
    return [...concluded.flatMap(inShort), ...when(answer)];
  }

  const mission = {
    fold,
    when,
    routes: {},
    request: () => fold.state.plan.lastRequest,
    phase: () => fold.status.phase,
    alerts: () => fold.status.alerts.map(({ kind }) => kind),
    command: (name, rest = {}) => when({ type: 'command', source: 'api', command: { name, ...rest } }),
    accept: () => when({ type: 'goal.accepted', goalId: fold.status.goal.goalId }),
    outcome: (status, goalId = fold.status.goal.goalId) => when({ type: 'outcome', goalId, status }),
    moveTo(x) {
      at = { ...at, x };
      return when({ type: 'pose', ...at });
    },
    /** At a metre a second. */
    driveTo(x, options = {}) {
      const said = [];
      while (at.x !== x) {
        at = { ...at, x: Math.abs(x - at.x) <= 1 ? x : at.x + Math.sign(x - at.x) };
        said.push(...mission.wait(1, { maps: true, ...options }));
      }
      return said;
    },
    wait(seconds, { poses = true, maps = false, areaM2 = 50 } = {}) {
      return Array.from({ length: seconds }).flatMap(() => {
        timeS++;
        return [
          ...(poses ? when({ type: 'pose', ...at }) : []),
          ...(maps ? when({ type: 'map', ...GEOMETRY }) : []),
          ...when({ type: 'tick', areaM2 }),
        ];
      });
    },
    /** With a goal at `x`, or with the verdict `x`. */
    decided(x, rest = {}) {
      const { requestId, trigger } = fold.state.plan.open;
      const candidate = { x, y: 0, yaw: 0, gain: 9, pathM: Math.abs(x - at.x), utility: 2 };
      const choice =
        typeof x === 'number'
          ? { verdict: 'goal', chosen: 0, candidates: [candidate], route: line(candidate) }
          : { verdict: x, chosen: null, candidates: [], route: [] };
      const n = fold.status.decisions + 1;
      return when({ type: 'decision', n, requestId, trigger, pose: at, ...wayHome(), ...choice, ...rest });
    },
    /** The planner finds nothing, and again on a newer map. */
    foundNothing(verdict = 'explored') {
      return [...mission.decided(verdict), ...mission.wait(1, { maps: true }), ...mission.decided(verdict)];
    },
  };
  when(missionStarted(settingsOf({ strategy: 'paper', ...keys }), supervised));
  if (connected) {
    when({ type: 'link', up: true });
    when({ type: 'map', ...GEOMETRY });
    when({ type: 'pose', ...at });
  }
  return mission;
}

/** The same, with its first goal sent to `x`. */
export function driving(keys = {}, { x = 5, ...options } = {}) {
  const mission = given(keys, options);
  expect(mission.decided(x)).toEqual(['goal frontier']);
  return mission;
}
