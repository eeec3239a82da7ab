import type { Observable } from 'rxjs';
import type { Pose } from '../../grid/geometry.ts';
import type { GoalStatus } from '../../mission/robot.ts';

export interface GoalEnd {
  status: GoalStatus;
  detail?: string;
}

export type GoalNews =
  | { kind: 'running' }
  /** The navigator has taken a cancel, but may not say when it is done. */
  | { kind: 'stopping' }
  /** The navigator spoke, and this goal is not among those it runs. */
  | { kind: 'absent' }
  /** The connection changed, so what was heard before proves nothing now. */
  | { kind: 'interrupted' }
  /** No more word of the goal can be expected, so it must be cancelled. */
  | { kind: 'out-of-touch'; detail: string }
  | ({ kind: 'ended' } & GoalEnd);

export interface GoalRequest {
  /** The same in every process that runs this mission. */
  id: string;
  /** Null for a goal that an earlier process sent. */
  target: { pose: Pose; frame: string } | null;
  /** Fires for each attempt to cancel. */
  cancel$: Observable<void>;
}

/** What move_base and Nav2 have in common. */
export interface Navigator {
  /** Why a goal sent over a good link would vanish, or null. The navigator works only while this is subscribed to. */
  obstacle$: Observable<string | null>;
  /** Sends the goal on subscription. */
  follow$(request: GoalRequest): Observable<GoalNews>;
}
