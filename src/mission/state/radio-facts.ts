import type { BodyOf } from '../events.ts';
import { type DeliveryAnswer, type MissionState, note } from './state.ts';

/** A base asks again only for the last few. */
const ANSWERS_KEPT = 100;

export function noteContact(draft: MissionState, { up, at, artifactsKnown }: BodyOf<'contact'>): void {
  const { contact } = draft.radio;
  const sinceS = contact?.up === up ? contact.sinceS : draft.timeS;
  note(draft, 'radio', { contact: { up, sinceS, lastAt: at ?? contact?.lastAt ?? null }, artifactsKnown });
  // The way back may now lead somewhere else.
  if (draft.settings.radio.endInContact) note(draft, 'plan', { answered: { ...draft.plan.answered, outdated: true } });
}

export function noteAnswer(draft: MissionState, answer: DeliveryAnswer): void {
  const { answers, outboxes } = draft.radio;
  const { outbox, n } = answer;
  note(draft, 'radio', {
    answers: [...answers, answer].slice(-ANSWERS_KEPT),
    outboxes: [...outboxes.filter((other) => other.outbox !== outbox), { outbox, n }],
  });
}

export function noteErrand(draft: MissionState, { to, why }: BodyOf<'errand'>): void {
  note(
    draft,
    'radio',
    to === 'over' ? { errand: null, errandOverS: draft.timeS } : { errand: { to, why, tried: false } },
  );
}
