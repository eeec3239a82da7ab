import { distinctUntilChanged, map, type Observable, pairwise, startWith } from 'rxjs';
import type { Symptom } from '../mission/robot.ts';

/** What is wrong, and what to do about it: a sentence each. */
export type Complaint = Pick<Symptom, 'cause' | 'advice'>;

/** Reports a complaint when it comes, and in the same words when it goes. */
export function symptom$(
  kind: string,
  spoils: Symptom['spoils'],
  complaint$: Observable<Complaint | null>,
): Observable<Symptom> {
  return complaint$.pipe(
    startWith(null),
    distinctUntilChanged((a, b) => (a === null) === (b === null)),
    pairwise(),
    map(([before, now]) => ({ kind, spoils, present: now !== null, ...((now ?? before) as Complaint) })),
  );
}
