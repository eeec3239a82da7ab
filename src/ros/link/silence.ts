import { defer, filter, ignoreElements, interval, map, merge, type Observable, type SchedulerLike, tap } from 'rxjs';

const CHECKS_PER_SILENCE = 10;

/**
 * Fires each time `life$` has been quiet for `seconds`, not counting time in which `counts` is false.
 * It counts its own checks and reads no clock: when this process is held up, the peer is not blamed for it.
 */
export function silence$(
  life$: Observable<unknown>,
  seconds: number,
  scheduler: SchedulerLike,
  counts = () => true,
): Observable<void> {
  return defer(() => {
    let quietChecks = 0;
    const reset = () => {
      quietChecks = 0;
    };
    return merge(
      life$.pipe(tap(reset), ignoreElements()),
      interval((seconds * 1000) / CHECKS_PER_SILENCE, scheduler).pipe(
        filter(() => counts() && ++quietChecks >= CHECKS_PER_SILENCE),
        map(reset),
      ),
    );
  });
}
