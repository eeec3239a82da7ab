import { EMPTY, filter, ignoreElements, map, merge, type Observable, Subject, tap } from 'rxjs';
import type { Pose } from '../../grid/geometry.ts';
import type { Bridge } from '../link/bridge.ts';
import type { Connection } from '../link/connection.ts';
import { bareFrame, POSE_TYPES, type Stamp, type StampedTransform, TF_MESSAGE } from '../link/messages.ts';
import type { Dialect } from '../link/names.ts';
import { steadyMessages$ } from '../link/topics.ts';
import { compose, IDENTITY, planarPose, type Transform } from '../link/transform.ts';
import type { Complaint } from '../symptoms.ts';
import type { RobotClock } from './clock.ts';
import { type Reading, RivalWatch } from './rivals.ts';
import { staticTransforms$ } from './static-transforms.ts';
import { TfTree } from './tf-tree.ts';

const NO_NEWS = 'messages arrive, but hold nothing valid under a new stamp';

/** Finds the robot in the map's frame, from TF or from a pose topic. */
export class Locator {
  /** The stamp of each transform or pose that arrives, whether or not it gives a pose. */
  readonly stamp$ = new Subject<Stamp>();
  /** Why the last message gave no pose. Undefined before any message, and after a good one. */
  problem: string | undefined;
  readonly tree = new TfTree();
  /** Whether two nodes fight over the pose, after each message that bears on it. */
  readonly rivalry$ = new Subject<Complaint | null>();
  /** By child frame, or by topic. */
  readonly watches = new Map<string, RivalWatch>();
  /** The last way that was found from the robot's frame to the map's. */
  path: { from: string; children: string[]; driver?: string } = { from: '', children: [] };
  private readonly located$ = new Subject<void>();
  private lastPoseStampS = 0;

  constructor(
    private readonly bridge: Bridge,
    private readonly clock: RobotClock,
    private readonly maxAgeS: number,
    private readonly mapFrame: () => string,
  ) {}

  /** Robots that share a TF tree put their namespace before their frames; those with a tree each do not. */
  get baseFrame(): string {
    const { baseFrame, namespace } = this.bridge.settings;
    const prefixed = bareFrame(`${namespace}/${baseFrame}`);
    return !baseFrame.startsWith('/') && this.tree.hasParent(prefixed) ? prefixed : bareFrame(baseFrame);
  }

  /** Fresh poses from one connection. */
  poses$(connection: Connection, dialect: Dialect): Observable<Pose> {
    const { bridge } = this;
    const { poseSource } = bridge.settings;
    const static$ = staticTransforms$(bridge, connection, dialect, this.located$).pipe(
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
    const { poseSource } = this.bridge.settings;
    for (const transform of transforms) this.watchEdge(transform);
    const news = transforms.filter(
      (transform) => this.isRecent(transform.header.stamp) && this.tree.set(transform, this.clock.elapsedS),
    );
    if (poseSource !== 'tf') return null;
    if (news.length === 0) {
      this.problem ??= NO_NEWS;
      return null;
    }
    const found = this.lookup(this.baseFrame);
    // Only news of the robot's own motion is a fresh pose: SLAM goes on correcting an odometry that has died.
    return found && news.some((transform) => transform.child_frame_id === found.driver) ? found.transform : null;
  }

  private hearPose(stamp: Stamp, frame: string, pose: Transform): Transform | null {
    const topic = this.bridge.names.pose;
    this.watch(topic, `The pose on ${topic}`, { parent: frame, stampS: stamp.seconds, transform: pose }, IDENTITY);
    const repeated = stamp.seconds !== 0 && stamp.seconds === this.lastPoseStampS;
    this.lastPoseStampS = stamp.seconds;
    if (repeated) this.problem = NO_NEWS;
    if (!this.isRecent(stamp) || repeated) return null;
    const found = this.lookup(frame || this.mapFrame());
    return found && compose(found.transform, pose);
  }

  private watchEdge({ header, child_frame_id: child, transform }: StampedTransform): void {
    if (!this.path.children.includes(child)) return;
    const robot = this.tree.lookup(child, this.path.from, -Infinity);
    const reading = { parent: header.frame_id, stampS: header.stamp.seconds, transform };
    const name = `The transform from "${header.frame_id}" to "${child}"`;
    this.watch(child, name, reading, 'transform' in robot ? robot.transform : IDENTITY);
  }

  private watch(key: string, name: string, reading: Reading, robot: Transform): void {
    const watch = this.watches.get(key) ?? new RivalWatch(name);
    this.watches.set(key, watch);
    watch.hear(reading, robot, this.clock.elapsedS);
    const { elapsedS } = this.clock;
    this.rivalry$.next([...this.watches.values()].map((each) => each.complaintAt(elapsedS)).find(Boolean) ?? null);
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
    if ('problem' in found) return null;
    this.path = { from: frame, children: found.children, driver: found.driver };
    return found;
  }
}
