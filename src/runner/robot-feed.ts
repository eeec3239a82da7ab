import { Subscription } from 'rxjs';
import { type Pose, rounded } from '../grid/geometry.ts';
import { geometryOf } from '../grid/grid.ts';
import type { Command } from '../mission/commands.ts';
import type { InputBody } from '../mission/events.ts';
import type { MapUpdate, Robot } from '../mission/robot.ts';

const MOVING_POSE_PERIOD_S = 0.2;

export interface FeedSink {
  /** `timeS` is mission time. A whole second has passed if `ticks`. */
  advance(timeS: number, ticks: boolean): void;
  submit(body: InputBody, map?: MapUpdate): void;
  command(command: Command): void;
}

/** Turns a robot's streams into events, thinning its poses to a few a second. */
export function feedFrom(
  robot: Robot,
  sink: FeedSink,
  options: { startS: number; poseTimeoutS: number },
): Subscription {
  const stillPosePeriodS = Math.min(1, options.poseTimeoutS / 3);
  let timeS = options.startS;
  let recorded: { pose: Pose; atS: number } | null = null;
  let skipped: Pose | null = null;

  const submitPose = (pose: Pose) => {
    recorded = { pose, atS: timeS };
    skipped = null;
    sink.submit({ type: 'pose', ...pose });
  };
  const onPose = ({ x, y, yaw }: Pose) => {
    const pose = { x: rounded(x, 4), y: rounded(y, 4), yaw: rounded(yaw, 3) };
    const moved = pose.x !== recorded?.pose.x || pose.y !== recorded.pose.y || pose.yaw !== recorded.pose.yaw;
    const periodS = Math.min(stillPosePeriodS, moved ? MOVING_POSE_PERIOD_S : Infinity);
    if (!recorded || timeS - recorded.atS >= periodS - 1e-6) submitPose(pose);
    else if (moved) skipped = pose;
  };
  const onTime = (robotS: number) => {
    const before = timeS;
    timeS = Math.max(before, rounded(options.startS + robotS, 3));
    // An old pose must not be stamped as new.
    if (recorded && timeS - recorded.atS > stillPosePeriodS) skipped = null;
    sink.advance(timeS, Math.floor(timeS) > Math.floor(before));
  };

  const subscription = new Subscription();
  subscription.add(robot.time$.subscribe(onTime));
  subscription.add(robot.pose$.subscribe(onPose));
  subscription.add(robot.map$.subscribe((map) => sink.submit({ type: 'map', ...geometryOf(map.grid) }, map)));
  subscription.add(robot.link$.subscribe((link) => sink.submit({ type: 'link', ...link })));
  subscription.add(robot.fault$.subscribe((detail) => sink.submit({ type: 'fault', detail })));
  subscription.add(robot.command$.subscribe((command) => sink.command(command)));
  subscription.add(
    robot.report$.subscribe((report) => {
      // An arrival is judged by the pose, so it needs the newest one.
      if (skipped) submitPose(skipped);
      sink.submit(report);
    }),
  );
  return subscription;
}
