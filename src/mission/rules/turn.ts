import type { EventBody } from '../events.ts';
import { evolve } from '../state/evolve.ts';
import type { MissionState } from '../state/state.ts';

/** What a rule works on. It can change the state only by concluding an event, so the journal holds all that it did. */
export class Turn {
  readonly concluded: EventBody[] = [];

  constructor(private current: MissionState) {}

  get state(): MissionState {
    return this.current;
  }

  conclude(event: EventBody): void {
    this.concluded.push(event);
    this.current = evolve(this.current, { ...event, timeS: this.current.timeS });
  }
}
