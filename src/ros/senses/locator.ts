import { EMPTY, filter, ignoreElements, map, merge, type Observable, Subject, tap } from 'rxjs';
import type { Pose } from '../../grid/geometry.ts';
import type { Bridge } from '../link/bridge.ts';
import type { Connection } from '../link/connection.ts';
import { bareFrame, POSE_TYPES, type Stamp, type StampedTransform, TF_MESSAGE } from '../link/messages.ts';
import type { Dialect } from '../link/names.ts';
import { silence$ } from '../link/silence.ts';
import { messages$, renewedOn, steadyMessages$ } from '../link/topics.ts';
import { compose, planarPose, type Transform } from '../link/transform.ts';
import type { RobotClock } from './clock.ts';
import { TfTree } from './tf-tree.ts';

const NO_NEWS = 'messages arrive, but hold nothing valid under a new stamp';

/** Finds the robot in the map's frame, from TF or from a pose topic. */
export class Locator {
  /** The stamp of each transform or pose that arrives, whether or not it gives a pose. */
  readonly stamp$ = new Subject<Stamp>();
  /** Why the last message gave no pose. Undefined before any message, and after a good one. */
  problem: string | undefined;
  readonly tree = new TfTree();
  private readonly located$ = new Subject<void>();
  private lastPoseStampS = 0;

  constructor(
    private readonly bridge: Bridge,
    private readonly clock: RobotClock,
    private readonly maxAgeS: number,
    private readonly mapFrame: () => string,
  ) {}

  /** Fresh poses from one connection. */
  poses$(connection: Connection, dialect: Dialect): Observable<Pose> {
    const { bridge } = this;
    const { poseSource, timeouts } = bridge.settings;
    const static$ = renewedOn(
      messages$(bridge, connection, bridge.names.tfStatic(dialect), TF_MESSAGE),
      // It speaks once, so its silence means nothing. But a missing pose may be for want of it.
      silence$(this.located$, timeouts.subscribe, bridge.scheduler),
      bridge,
    ).pipe(
      tap((transforms) => {
        for (const transform of transforms) this.tree.set(transform, null);
      }),
      ignoreElements(),
    );
    // Never throttled: a throttle drops whole messages, and so every transform of a slower publisher.
    const fromTf$ = steadyMessages$(bridge, connection, bridge.names.tf(dialect), TF_MESSAGE).pipe(
      map((transforms) => this.hearTransforms(transforms)),
    );
    const fromTopic$ =
      poseSource === 'tf'
        ? EMPTY
        : steadyMessages$(bridge, connection, bridge.names.pose, POSE_TYPES[poseSource]).pipe(
            map(({ header, pose }) => this.hearPose(header.stamp, header.frame_id, pose)),
          );
    return merge(static$, fromTf$, fromTopic$).pipe(
      filter((transform) => transform !== null),
      tap(() => this.located$.next()),
      map(planarPose),
    );
  }

  private hearTransforms(transforms: StampedTransform[]): Transform | null {
    const { poseSource, baseFrame } = this.bridge.settings;
    const news = transforms.filter(
      (transform) => this.isRecent(transform.header.stamp) && this.tree.set(transform, this.clock.elapsedS),
    );
    if (poseSource !== 'tf') return null;
    if (news.length === 0) {
      this.problem ??= NO_NEWS;
      return null;
    }
    const found = this.lookup(bareFrame(baseFrame));
    // Only news of the robot's own motion is a fresh pose: SLAM goes on correcting an odometry that has died.
    return found && news.some((transform) => transform.child_frame_id === found.driver) ? found.transform : null;
  }

  private hearPose(stamp: Stamp, frame: string, pose: Transform): Transform | null {
    const repeated = stamp.seconds !== 0 && stamp.seconds === this.lastPoseStampS;
    this.lastPoseStampS = stamp.seconds;
    if (repeated) this.problem = NO_NEWS;
    if (!this.isRecent(stamp) || repeated) return null;
    const found = this.lookup(frame || this.mapFrame());
    return found && compose(found.transform, pose);
  }

  private isRecent(stamp: Stamp): boolean {
    this.stamp$.next(stamp);
    const recent = this.clock.ageS(stamp) <= this.maxAgeS;
    if (!recent) this.problem = `stamps are over ${this.maxAgeS} s behind ${this.bridge.names.clock}`;
    return recent;
  }

  private lookup(frame: string) {
    const found = this.tree.lookup(this.mapFrame(), frame, this.clock.elapsedS - this.maxAgeS);
    this.problem = 'problem' in found ? found.problem : undefined;
    return 'problem' in found ? null : found;
  }
}
