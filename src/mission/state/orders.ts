import { bearingRad, rounded } from '../../grid/geometry.ts';
import type { Zone } from '../../planner/types.ts';
import type { Command, CommandNamed } from '../commands.ts';
import type { BodyOf } from '../events.ts';
import { rememberPlace } from './goal-facts.ts';
import { pursued } from './goal-life.ts';
import { guessPathM } from './plan-facts.ts';
import { type MissionState, NO_FAILURES, NO_PROBES, note, silenceFrom } from './state.ts';

// What each command says, which is a fact whatever the rules then make of it.

export function freeZoneId(zones: readonly Pick<Zone, 'id'>[]): string {
  let n = 1;
  while (zones.some(({ id }) => id === `zone-${n}`)) n++;
  return `zone-${n}`;
}

export function zoneOf(
  zones: readonly Zone[],
  { id = freeZoneId(zones), kind, alpha = 1, polygon }: Omit<CommandNamed<'add-zone'>, 'name'>,
): Zone {
  return kind === 'alpha' ? { id, kind, alpha, polygon } : { id, kind, polygon };
}

/** The first reason given stays. */
export function noteEnding(draft: MissionState, { reason, detail, home }: Omit<BodyOf<'ending'>, 'type'>): void {
  const hadGoal = draft.goals.live.length > 0;
  draft.end ??= { reason, detail, home, hadGoal, givenUpBy: null, cancelUnconfirmed: false, stopped: null };
}

export function noteDone(draft: MissionState, done: Omit<NonNullable<MissionState['done']>, 'sinceS'> | null): void {
  const { intent } = draft.plan;
  // Whichever way the mission turns, it does so afresh. A second order to go home is no turn.
  if (done?.next !== 'home' || draft.done?.next !== 'home') {
    note(draft, 'attempts', { homeTries: 0, homeInDoubt: false, restUntilS: 0, nothingSinceS: null });
    note(draft, 'plan', {
      open: null,
      intent: intent?.purpose === 'operator' && done?.next !== 'home' ? intent : null,
    });
  }
  if (done && done.next !== 'hold') note(draft, 'radio', { errand: null });
  draft.done = done && { ...done, sinceS: draft.timeS };
}

function setZones(draft: MissionState, zones: Zone[]): void {
  const binding = (each: Zone[]) => each.filter(({ kind }) => kind !== 'alpha').length;
  const bindsAlike = binding(zones) === binding(draft.zones);
  draft.zones = zones;
  if (bindsAlike) return;
  const { cutOff, answered } = draft.plan;
  note(draft, 'plan', {
    zonesChanged: true,
    cutOff: cutOff && binding(zones) === 0 ? 'map' : cutOff,
    answered: { ...answered, outdated: true },
  });
}

function goTo(draft: MissionState, { x, y, yaw }: CommandNamed<'goto'>): void {
  const from = draft.robot.pose ?? { x, y };
  const heading = yaw ?? rounded(bearingRad(from, { x, y }), 3);
  const unplanned = { decision: null, pathM: guessPathM(from, { x, y }), recheck: false, awaitsApproval: false };
  note(draft, 'plan', { open: null, intent: { x, y, yaw: heading, purpose: 'operator', ...unplanned } });
}

/** The goal that a `skip` means before it means the live one. */
export function unsentGoal({ plan: { intent } }: MissionState) {
  return intent?.awaitsApproval || intent?.purpose === 'operator' ? intent : null;
}

function skip(draft: MissionState): void {
  const unsent = unsentGoal(draft);
  const target = unsent ?? pursued(draft.goals.live);
  if (target?.purpose === 'frontier') rememberPlace(draft, 'skipped', target);
  if (unsent) note(draft, 'plan', { intent: null });
}

/** Out of a pause, `resume` only ends the pause. At any other time it says to try again whatever had been given up. */
function resume(draft: MissionState): void {
  if (draft.paused) {
    if (draft.paused.takeover) note(draft, 'robot', { parked: null });
    draft.paused = null;
    return;
  }
  const { map, robot, attempts, done } = draft;
  const grownAreaM2 = map.shrunk ? map.areaM2 : map.grownAreaM2;
  note(draft, 'map', { silence: silenceFrom(robot.pose), slides: null, shrunk: null, grownAreaM2 });
  note(draft, 'robot', { resetAtS: null });
  note(draft, 'plan', { failures: NO_FAILURES });
  if (!done) return;
  const places = attempts.places.filter(({ kind }) => kind !== 'failed');
  note(draft, 'attempts', { places, stalls: null, failuresInRow: 0, probes: NO_PROBES });
  if (done.reason === 'operator-stop') noteDone(draft, null);
}

export function noteCommand(draft: MissionState, command: Command): void {
  switch (command.name) {
    case 'entropy':
      draft.settings = { ...draft.settings, entropy: command.entropy };
      break;
    case 'time-limit':
      draft.settings = { ...draft.settings, duration: command.durationS };
      break;
    case 'pause':
      draft.paused ??= { takeover: null };
      break;
    case 'resume':
      resume(draft);
      break;
    case 'stop':
      noteEnding(draft, { reason: 'operator-stop', detail: 'the operator stopped the mission', home: 'not-asked' });
      if (command.force) draft.end &&= { ...draft.end, givenUpBy: 'operator' };
      break;
    case 'home': {
      const { reason, detail } = draft.done ?? { reason: 'operator-stop', detail: 'the operator sent the robot home' };
      noteDone(draft, { reason, detail, next: 'home', ordered: true });
      draft.paused = null;
      break;
    }
    case 'skip':
      skip(draft);
      break;
    case 'approve':
      note(draft, 'plan', { intent: draft.plan.intent && { ...draft.plan.intent, awaitsApproval: false } });
      break;
    case 'goto':
      goTo(draft, command);
      break;
    case 'add-zone':
      setZones(draft, [...draft.zones, zoneOf(draft.zones, command)]);
      break;
    case 'remove-zone':
      setZones(
        draft,
        draft.zones.filter(({ id }) => id !== command.id),
      );
      break;
  }
}
