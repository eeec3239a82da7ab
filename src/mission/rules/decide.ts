import { type StateValue, transition } from 'xstate';
import type { EventBody, InputBody, Phase } from '../events.ts';
import { evolve } from '../state/evolve.ts';
import type { MissionState } from '../state/state.ts';
import { reviewAlerts } from './alerts.ts';
import { noteSighting, obeyArtifactCommand } from './artifacts.ts';
import { type Signal, signalsOf } from './signals.ts';
import { missionChart } from './statechart.ts';
import { Turn } from './turn.ts';

/** The statechart keeps nothing of its own: its state is the recorded phase. */
function chartValue({ phase, end }: MissionState): StateValue {
  // A journal of format 1 may be stopping for a reason that it did not record, which is then found again.
  if (phase === 'stopping' && end) return phase;
  const unpaused =
    phase === 'stopping' ? 'waiting' : phase === 'waiting' || phase === 'linkLost' ? phase : { working: phase };
  return { running: { watch: {}, cycle: phase === 'paused' ? phase : { unpaused } } };
}

/** The innermost state of the cycle. */
function phaseOf(value: StateValue): Phase {
  if (typeof value === 'string') return value as Phase;
  return phaseOf(value.cycle ?? Object.values(value)[0] ?? 'waiting');
}

/** Artifacts are kept in every phase, and change none. */
function keepArtifacts(turn: Turn, input: InputBody): void {
  if (input.type === 'detection') noteSighting(turn, input);
  if (input.type === 'command' && (input.command.name === 'pin' || 'artifact' in input.command)) {
    obeyArtifactCommand(turn, input.command);
  }
}

function respond(before: MissionState, input: InputBody, timeS: number): EventBody[] {
  const first = new Turn(evolve(before, { ...input, timeS }));
  keepArtifacts(first, input);
  reviewAlerts(first);
  const concluded = [...first.concluded];
  const signals = signalsOf(before, first.state, input);
  // Most inputs are the poses, maps and team news of a robot that is driving, to which the statechart has nothing to say.
  const isTeamNews = input.type === 'news' || input.type === 'news.sent';
  const isQuiet = ({ type }: Signal) => type === 'pose' || type === 'map' || (type === 'news' && isTeamNews);
  const isRoutine = before.phase === 'navigating' && signals.every(isQuiet);
  if (isRoutine) return concluded;
  let snapshot = missionChart.resolveState({ value: chartValue(before), context: first.state });
  for (const signal of signals) {
    if (snapshot.status === 'done') break;
    const [next, actions] = transition(missionChart, snapshot, signal);
    snapshot = next;
    concluded.push(...actions.flatMap((action) => (action.type === 'conclude' ? [action.params as EventBody] : [])));
  }
  const phase = phaseOf(snapshot.value);
  if (phase !== 'ended' && snapshot.context !== first.state) {
    const last = new Turn(snapshot.context);
    reviewAlerts(last);
    concluded.push(...last.concluded);
  }
  return phase === before.phase ? concluded : [{ type: 'phase', phase }, ...concluded];
}

/** The mission file's changes of entropy that have come due. They are journaled as commands, like the operator's. */
function scheduled({ settings, scheduleStepsDone, timeS, end }: MissionState): InputBody | null {
  const step = settings.schedule.at(scheduleStepsDone);
  if (!step || step.at > timeS || end) return null;
  const entropy = step.entropy ?? { family: 'behavioral', alpha: step.alpha ?? 1 };
  return { type: 'command', source: 'schedule', command: { name: 'entropy', entropy } };
}

/** What today's rules conclude from an input, given the state before it. Only a live run and `verify` ask. */
export function decide(before: MissionState | null, input: InputBody & { timeS: number }): EventBody[] {
  const { timeS } = input;
  if (before?.phase === 'ended') return [];
  const concluded = before ? respond(before, input, timeS) : [];
  if (input.type !== 'tick' && input.type !== 'mission.started') return concluded;
  const after = (state: MissionState, events: EventBody[]) =>
    events.reduce((folded, event) => evolve(folded, { ...event, timeS }), state);
  if (before && before.scheduleStepsDone >= before.settings.schedule.length) return concluded;
  let state = after(evolve(before, input), concluded);
  for (let command = scheduled(state); command; command = scheduled(state)) {
    const events = [command, ...respond(state, command, timeS)];
    concluded.push(...events);
    state = after(state, events);
  }
  return concluded;
}
