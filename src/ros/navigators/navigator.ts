import type { Observable } from 'rxjs';
import type { Pose } from '../../grid/geometry.ts';
import type { GoalStatus } from '../../mission/robot.ts';

export interface GoalEnd {
  status: GoalStatus;
  detail?: string;
}

export type GoalNews =
  /** The goal has left this process. */
  | { kind: 'sent' }
  | { kind: 'running' }
  /** The navigator itself spoke, and does not know the goal. Neither silence nor the bridge's word is that. */
  | { kind: 'absent' }
  /** What was heard before proves nothing now, as when the connection has changed. */
  | { kind: 'interrupted' }
  /** No more word of the goal can be expected, so it must be cancelled. */
  | { kind: 'out-of-touch'; detail: string }
  | ({ kind: 'ended' } & GoalEnd);

/** One goal that the navigator has been given, by anyone. */
export interface ListedGoal {
  /** The navigator's name for it. */
  key: string;
  /** Null for a goal that is not this mission's. */
  goalId: number | null;
  state: 'running' | GoalStatus;
  /** False for a goal that was turned away, or withdrawn before it began: it has replaced no other. */
  began: boolean;
  detail?: string;
}

export type Heard =
  /** Every goal that the navigator knows, oldest first. */
  | { list: ListedGoal[] }
  /** Of one goal, or without an id of every goal. */
  | { news: GoalNews; goalId?: number };

export interface Target {
  pose: Pose;
  frame: string;
}

/** What move_base and Nav2 have in common. Every process of a mission gives a goal the same name. */
export interface Navigator {
  /** Why a goal sent over a good link would vanish, or null. The navigator works only while this is subscribed to. */
  obstacle$: Observable<string | null>;
  heard$: Observable<Heard>;
  /** How a goal ends when a later one replaces it. */
  replacedAs: GoalStatus;
  /** Sends the goal, unless it is unsubscribed from before the news `sent`. */
  send$(goalId: number, target: Target): Observable<GoalNews>;
  /** One attempt to cancel that goal and no other. The next may be made when this completes. */
  cancel$(goalId: number): Observable<GoalNews>;
  /** Gives one value: why the goal was aborted, where the list does not say. */
  explain$?(goalId: number): Observable<string | undefined>;
}
