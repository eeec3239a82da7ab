import { bearingRad, rounded } from '../grid/geometry.ts';
import type { Zone } from '../planner/types.ts';
import { zonesForbid } from '../planner/zones.ts';
import { MAX_ZONES } from '../settings/shared-fields.ts';
import type { Command } from './commands.ts';
import { type Draft, type MissionContext, record } from './context.ts';
import { reconsider } from './decisions.ts';
import { endMission } from './ending.ts';
import { cancelGoal, guessPathM } from './goals.ts';
import { slackS } from './homing.ts';
import { rememberPlace } from './places.ts';

type CommandNamed<Name> = Extract<Command, { name: Name }>;

export function freeZoneId(zones: readonly Pick<Zone, 'id'>[]): string {
  let n = 1;
  while (zones.some(({ id }) => id === `zone-${n}`)) n++;
  return `zone-${n}`;
}

function skipRefusal({ goal, proposal }: MissionContext, command: CommandNamed<'skip'>): string | null {
  if (!proposal && (!goal || goal.cancelling)) return 'there is no goal to skip';
  if (!proposal && goal?.purpose === 'home') return 'the way home cannot be skipped: pause, resume or stop instead';
  if (command.goalId !== undefined && command.goalId !== goal?.goalId) return `goal ${command.goalId} is already over`;
  const stale = proposal && command.decision !== undefined && command.decision !== proposal.decision;
  return stale ? `decision ${command.decision} no longer waits for approval` : null;
}

/** Why a command makes no sense now, or null if it does. */
export function refusal(context: MissionContext, command: Command): string | null {
  const { end, proposal, zones } = context;
  if (end && !context.goal) return 'the mission has ended';
  if (end) return command.name === 'stop' || command.name === 'note' ? null : 'the mission is stopping';
  const hasZone = (name?: string) => zones.some(({ id }) => id === name);
  switch (command.name) {
    case 'skip':
      return skipRefusal(context, command);
    case 'approve':
      if (!proposal) return 'no goal waits for approval';
      return (command.decision ?? proposal.decision) === proposal.decision
        ? null
        : `decision ${command.decision} no longer waits for approval`;
    case 'home':
      return context.home ? null : 'home is not known yet: the robot has sent no pose';
    case 'goto':
      if (!context.link.up || !context.pose) return 'the robot is not connected, and goals are never queued';
      if (context.leaving) return 'the robot is on its way home';
      return zonesForbid(zones, command) ? 'a zone forbids that point' : null;
    case 'add-zone':
      if (zones.length >= MAX_ZONES) return `a mission has at most ${MAX_ZONES} zones`;
      return hasZone(command.id) ? `there is already a zone "${command.id}"` : null;
    case 'remove-zone':
      return hasZone(command.id) ? null : `there is no zone "${command.id}"`;
    default:
      return null;
  }
}

function setZones(draft: Draft, zones: Zone[]): void {
  draft.zones = zones;
  if (draft.next && zonesForbid(zones, draft.next)) draft.next = null;
  if (draft.goal && zonesForbid(zones, draft.goal)) cancelGoal(draft, 'zone');
  reconsider(draft, 'zones');
}

function exploreAgain(draft: Draft): void {
  draft.leaving = null;
  draft.homeAttempts = 0;
  draft.wayHomeInDoubt = false;
  draft.openRequest = null;
  draft.restUntilS = 0;
  cancelGoal(draft, 'replaced');
}

function goTo(draft: Draft, { x, y, yaw }: CommandNamed<'goto'>): void {
  const from = draft.pose ?? { x, y };
  const pathM = guessPathM(from, { x, y });
  draft.next = { x, y, yaw: yaw ?? rounded(bearingRad(from, { x, y }), 3), purpose: 'operator', decision: null, pathM };
  draft.proposal = null;
  draft.openRequest = null;
  cancelGoal(draft, 'replaced');
}

function skip(draft: Draft): void {
  const target = draft.proposal ?? draft.goal;
  if (target?.purpose === 'frontier') rememberPlace(draft, 'skipped', target);
  draft.proposal = null;
  cancelGoal(draft, 'skipped');
}

function pause(draft: Draft): void {
  const { goal } = draft;
  // The operator's own goal is taken up again on resuming.
  if (goal?.purpose === 'operator' && !goal.cancelling) {
    cancelGoal(draft, 'paused');
    goTo(draft, { name: 'goto', x: goal.x, y: goal.y, yaw: goal.yaw });
  }
  draft.paused = true;
}

export function applyCommand(draft: Draft, command: Command): void {
  switch (command.name) {
    case 'entropy':
      draft.settings = { ...draft.settings, entropy: command.entropy };
      reconsider(draft, 'entropy');
      break;
    case 'pause':
      pause(draft);
      break;
    case 'resume':
      if (!draft.paused && draft.leaving?.reason === 'operator-stop') exploreAgain(draft);
      draft.paused = false;
      break;
    case 'stop':
      endMission(draft, 'operator-stop', 'the operator stopped the mission');
      break;
    case 'home':
      draft.leaving ??= { reason: 'operator-stop', detail: 'the operator sent the robot home' };
      draft.paused = false;
      break;
    case 'skip':
      skip(draft);
      break;
    case 'approve':
      draft.next = draft.proposal;
      draft.proposal = null;
      break;
    case 'goto':
      goTo(draft, command);
      break;
    case 'add-zone':
      setZones(draft, [
        ...draft.zones,
        { id: command.id ?? freeZoneId(draft.zones), kind: command.kind, polygon: command.polygon },
      ]);
      break;
    case 'remove-zone':
      setZones(
        draft,
        draft.zones.filter(({ id }) => id !== command.id),
      );
      break;
    case 'time-limit': {
      const extended = command.durationS > draft.settings.duration;
      draft.settings = { ...draft.settings, duration: command.durationS };
      if (extended && draft.leaving?.reason === 'time-limit' && slackS(draft) > 0) exploreAgain(draft);
      break;
    }
    case 'note':
      break;
  }
}

/** The mission file's changes of entropy are journaled as commands, like the operator's. */
export function runSchedule(draft: Draft): void {
  for (const { at, alpha, entropy } of draft.settings.schedule.slice(draft.scheduleStepsDone)) {
    if (at > draft.timeS || draft.end) return;
    draft.scheduleStepsDone++;
    const spec = alpha === undefined ? entropy : ({ family: 'behavioral', alpha } as const);
    if (spec) record(draft, { type: 'command', source: 'schedule', command: { name: 'entropy', entropy: spec } });
  }
}
