import { Subscription } from 'rxjs';
import { distanceM, type Pose, rounded } from '../grid/geometry.ts';
import { geometryOf } from '../grid/grid.ts';
import type { Command } from '../mission/commands.ts';
import type { InputBody } from '../mission/events.ts';
import type { Battery, MapUpdate, Robot } from '../mission/robot.ts';
import { MIN_JUMP_M } from '../mission/state/robot-facts.ts';
import { DetectionFilter } from './detection-filter.ts';

const MOVING_POSE_PERIOD_S = 0.2;
/** The first pose that shows the robot still comes sooner than the rest, since an end waits for it. */
const HALTED_POSE_PERIOD_S = 0.5;
/** A pose that flips between two places must not be sampled at only one of them. */
const JUMP_POSE_PERIOD_S = 0.05;
const BATTERY_PERIOD_S = 2;

export interface FeedSink {
  /** `timeS` is mission time. A whole second has passed if `ticks`. */
  advance(timeS: number, ticks: boolean): void;
  submit(body: InputBody, map?: MapUpdate): void;
  command(command: Command): void;
}

/** Turns a robot's streams into events, thinning those that come often. */
export function feedFrom(
  robot: Robot,
  sink: FeedSink,
  options: { startS: number; poseTimeoutS: number },
): Subscription {
  const stillPosePeriodS = Math.min(1, options.poseTimeoutS / 3);
  let timeS = options.startS;
  let recorded: { pose: Pose; atS: number; moved: boolean } | null = null;
  let skipped: Pose | null = null;
  let [jumpAtS, batteryAtS] = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const detections = new DetectionFilter();

  const submitPose = (pose: Pose, moved = true) => {
    recorded = { pose, atS: timeS, moved };
    skipped = null;
    sink.submit({ type: 'pose', ...pose });
  };
  const onPose = ({ x, y, yaw }: Pose) => {
    const pose = { x: rounded(x, 4), y: rounded(y, 4), yaw: rounded(yaw, 3) };
    const moved = pose.x !== recorded?.pose.x || pose.y !== recorded.pose.y || pose.yaw !== recorded.pose.yaw;
    const periodS = Math.min(
      stillPosePeriodS,
      moved ? MOVING_POSE_PERIOD_S : recorded?.moved ? HALTED_POSE_PERIOD_S : 1,
    );
    const jumps =
      recorded !== null && distanceM(recorded.pose, pose) > MIN_JUMP_M && timeS - jumpAtS >= JUMP_POSE_PERIOD_S;
    if (jumps) jumpAtS = timeS;
    if (!recorded || jumps || timeS - recorded.atS >= periodS - 1e-6) submitPose(pose, moved);
    else if (moved) skipped = pose;
  };
  const onBattery = ({ charge }: Battery) => {
    if (timeS - batteryAtS < BATTERY_PERIOD_S || !Number.isFinite(charge)) return;
    batteryAtS = timeS;
    sink.submit({ type: 'battery', charge: rounded(charge, 4) });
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
  subscription.add(robot.symptom$?.subscribe((symptom) => sink.submit({ type: 'symptom', ...symptom })));
  subscription.add(robot.takeover$?.subscribe((detail) => sink.submit({ type: 'takeover', detail })));
  subscription.add(robot.battery$?.subscribe(onBattery));
  subscription.add(
    robot.detection$?.subscribe((seen) => {
      const detection = detections.admit(seen, timeS);
      if (detection) sink.submit({ type: 'detection', ...detection });
    }),
  );
  subscription.add(robot.command$.subscribe((command) => sink.command(command)));
  subscription.add(
    robot.report$.subscribe((report) => {
      // An arrival is judged by the pose, so it needs the newest one.
      if (skipped && report.type === 'outcome') submitPose(skipped);
      sink.submit(report);
    }),
  );
  return subscription;
}
