import { CANCEL_UNCONFIRMED } from '../audit/end-words.ts';
import { capitalised, describeArtifact, describeCommand, place } from '../audit/words.ts';
import { describeEntropy } from '../entropy/entropy.ts';
import type { Point } from '../grid/geometry.ts';
import type { EventOf, Phase, RecordedEvent } from '../mission/events.ts';
import type { FeedEntry, Measures } from './protocol.ts';
import { endText, PHASE_WORDS } from './wording.ts';

type Line = Omit<FeedEntry, 'seq' | 'timeS'>;

/** The other phases follow from lines of their own, or change with every goal. */
const PHASES_WORTH_A_LINE: Phase[] = ['paused', 'returningHome'];

const info = (text: string): Line => ({ kind: 'info', text });
const failure = (text: string): Line => ({ kind: 'failure', text });
const naming = ({ x, y }: Point, line: Line): Line => ({ ...line, at: { x, y } });
const withDetail = (text: string, detail?: string) => (detail ? `${text}: ${detail}` : text);

function decisionLine({ n, chosen, candidates, keepsGoal, verdict }: EventOf<'decision'>): Line {
  const choice = chosen === null ? `no goal (${verdict.replaceAll('-', ' ')})` : `go to ${place(candidates[chosen])}`;
  return { kind: 'decision', text: `Decision ${n}: ${keepsGoal ? 'keep the goal' : choice}`, decision: n };
}

function outcomeLine({ goalId, status, detail }: EventOf<'outcome'>): Line | null {
  if (status === 'succeeded') return { kind: 'arrival', text: `Goal ${goalId} reached` };
  if (status === 'unconfirmed') return failure(`Goal ${goalId}: ${CANCEL_UNCONFIRMED}`);
  return status === 'cancelled' || status === 'superseded'
    ? null
    : failure(withDetail(`Goal ${goalId} ${status}`, detail));
}

/** Puts a mission's events, given in order, into an operator's words. */
export class Narrator {
  private readonly alertCauses = new Map<string, string>();
  private artifacts = 0;
  private cancelUnconfirmed = false;

  /** Null if the event is not worth the operator's attention. */
  lineFor(event: RecordedEvent, measures: Measures | null): Line | null {
    switch (event.type) {
      case 'mission.started':
        return {
          ...info(`Mission started with ${describeEntropy(event.settings.entropy)}`),
          entropy: event.settings.entropy,
        };
      case 'mission.resumed':
        return failure('Mission resumed after an interruption');
      case 'mission.ended': {
        const text = endText({ ...event, cancelUnconfirmed: this.cancelUnconfirmed }, measures);
        return (event.reason === 'fault' || this.cancelUnconfirmed ? failure : info)(text);
      }
      case 'link':
        return event.up ? info('Link up') : failure(withDetail('Link down', event.detail));
      case 'command': {
        const { command, source } = event;
        const line: Line = { kind: 'command', text: `${capitalised(describeCommand(command))} (${source})` };
        if ('artifact' in command) return { ...line, artifact: command.artifact };
        if (command.name === 'goto' || command.name === 'pin') return naming(command, line);
        return command.name === 'entropy' ? { ...line, entropy: command.entropy } : line;
      }
      case 'decision':
        return decisionLine(event);
      case 'goal':
        return event.purpose === 'frontier'
          ? null
          : naming(event, info(`Goal ${event.goalId} (${event.purpose}) at ${place(event)}`));
      case 'cancel':
        if (event.reason === 'replaced') return null;
        return (event.reason === 'stalled' ? failure : info)(`Goal ${event.goalId} called off (${event.reason})`);
      case 'cancel.unconfirmed':
        return failure(`Goal ${event.goalId}: ${CANCEL_UNCONFIRMED}`);
      case 'outcome':
        this.cancelUnconfirmed ||= event.status === 'unconfirmed';
        return outcomeLine(event);
      case 'alert.raised':
        this.alertCauses.set(event.kind, event.cause);
        return failure(event.cause);
      case 'alert.cleared':
        return info(`Alert cleared: ${this.alertCauses.get(event.kind) ?? event.kind}`);
      case 'artifact': {
        if (event.id <= this.artifacts) return null;
        this.artifacts = event.id;
        return naming(event, {
          kind: 'artifact',
          artifact: event.id,
          text: `${event.sightings > 0 ? 'Found' : 'Pinned'} ${describeArtifact(event)}`,
        });
      }
      case 'fault':
        return failure(withDetail('Fault', event.detail));
      case 'phase':
        return PHASES_WORTH_A_LINE.includes(event.phase) ? info(PHASE_WORDS[event.phase]) : null;
      default:
        return null;
    }
  }
}
