import type { Pose } from '../grid/geometry.ts';
import type { Command } from '../mission/commands.ts';
import type { BodyOf } from '../mission/events.ts';
import { refusal } from '../mission/rules/commands.ts';
import type { DeliveryAnswer, MissionState } from '../mission/state/state.ts';

/** In mission time. */
const CONTACT_TIMEOUT_S = 5;
/** The very last place of contact is at the edge of the radio's reach, so the one to go back to is a little earlier. */
const GOOD_PLACE_AGE_S = 2;

/** A command from a base's outbox. Its numbers rise, and may have gaps. */
export interface Delivery {
  outbox: string;
  n: number;
  command: Command;
  /** Mission time. */
  expiresAtS?: number;
}

/** Turns the moments at which a base is heard into `contact` events. */
export class ContactWatch {
  private heard: { atS: number; marked: { at: Pose | null; atS: number }; good: Pose | null } | null = null;

  onHeard({ radio, robot }: MissionState, timeS: number, artifactsKnown: number): BodyOf<'contact'> | null {
    const here = { at: robot.pose, atS: timeS };
    const { marked, good } = (radio.contact?.up && this.heard) || { marked: here, good: robot.pose };
    const isOld = timeS - marked.atS >= GOOD_PLACE_AGE_S;
    this.heard = { atS: timeS, marked: isOld ? here : marked, good: isOld ? marked.at : good };
    if (radio.contact?.up && artifactsKnown <= radio.artifactsKnown) return null;
    return {
      type: 'contact',
      up: true,
      at: robot.pose,
      artifactsKnown: Math.max(artifactsKnown, radio.artifactsKnown),
    };
  }

  onTick({ radio }: MissionState, timeS: number): BodyOf<'contact'> | null {
    if (!radio.contact?.up || !this.heard || timeS - this.heard.atS < CONTACT_TIMEOUT_S) return null;
    return { type: 'contact', up: false, at: this.heard.good, artifactsKnown: radio.artifactsKnown };
  }
}

/** The answer that a delivery has had already, if its number is not new. */
export function earlierAnswer({ radio }: MissionState, { outbox, n }: Delivery): DeliveryAnswer | null {
  if (n > (radio.outboxes.find((each) => each.outbox === outbox)?.n ?? 0)) return null;
  const answer = radio.answers.find((each) => each.outbox === outbox && each.n === n);
  return answer ?? { outbox, n, status: 'refused', why: 'a later command from this base has already been answered' };
}

/** A refusal is journaled too, since the base may ask again and must get the same answer. */
export function deliveryEvent(
  state: MissionState,
  timeS: number,
  { outbox, n, command, expiresAtS = timeS }: Delivery,
) {
  const delivery = { outbox, n };
  const expired = timeS > expiresAtS;
  const why = expired ? 'it expired before it reached the robot' : refusal(state, command);
  return why
    ? ({ type: 'command.refused', command, delivery, status: expired ? 'expired' : 'refused', why } as const)
    : ({ type: 'command', source: 'base', command, delivery } as const);
}
