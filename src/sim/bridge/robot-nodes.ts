import type { Pose } from '../../grid/geometry.ts';
import type { MissionSettings } from '../../settings/settings.ts';
import { STEP_S } from '../simulator.ts';
import { type Body, Drive, type NavigatorNode, targetSchema } from './drive.ts';
import { obeyKeepOutMask } from './keep-out-filter.ts';
import { MapNode } from './map-node.ts';
import { MoveBaseNode } from './move-base-node.ts';
import { Nav2Node } from './nav2-node.ts';
import type { Outages } from './outages.ts';
import { PoseNode } from './pose-node.ts';
import { offerQueries } from './queries.ts';
import { SensorNode } from './sensor-node.ts';
import type { Stack } from './stack.ts';

const LOOP_CLOSURE = { x: 0.4, y: -0.3 };

/** The ROS nodes of the simulated robot, and what can go wrong with them. */
export class RobotNodes {
  readonly drive: Drive;
  readonly navigator: NavigatorNode;
  private readonly start: Pose;
  private readonly poses: PoseNode;
  private readonly maps: MapNode;
  private readonly sensors: SensorNode;
  private started = false;

  constructor(
    private readonly stack: Stack,
    private readonly outages: Outages,
    private readonly body: Body,
    settings: MissionSettings,
  ) {
    const { dialect, quirks } = stack;
    this.start = { ...body.pose };
    this.drive = new Drive(stack, body, quirks.goalTolerance ?? settings.goals.radius);
    this.navigator = new (dialect === 'ros1' ? MoveBaseNode : Nav2Node)(stack, this.drive);
    this.poses = new PoseNode(stack, this.start);
    this.maps = new MapNode(stack, settings.robot.radius, () => body.pose);
    this.sensors = new SensorNode(stack, settings, body.charge !== null);
    offerQueries(stack, this.navigator, settings);
    if (dialect === 'ros2' && quirks.keepOutFilter) obeyKeepOutMask(stack, body);
    if (!quirks.wallTime) stack.graph.advertise('/clock', 'rosgraph_msgs/Clock');
    this.startWhenDue();
  }

  step(): void {
    const { stack, body } = this;
    const { map, outcome, detections } = body.step();
    stack.rosTimeS += STEP_S;
    if (!stack.quirks.wallTime) stack.graph.publish('/clock', { clock: stack.stamp() });
    this.poses.publish(body.pose);
    if (this.outages.has('second-odom')) this.poses.publishPinned();
    if (Number.isInteger(body.timeS)) this.sensors.publish(body.charge);
    if (detections?.length) this.sensors.publishDetections(detections);
    if (map) this.publishMap();
    this.drive.hear(outcome);
    this.navigator.step();
    this.startWhenDue();
  }

  faults(durationS: number) {
    const { drive, navigator, outages, stack } = this;
    return {
      'restart-navigator': () => {
        navigator.crash();
        outages.begin('restart-navigator', durationS, () => navigator.start());
      },
      'foreign-goal': () => navigator.takeOwn(targetSchema.parse(stack.poseStamped(this.start))),
      'stop-mapper': () => {
        this.maps.stop();
        outages.begin('stop-mapper', durationS, () => this.publishMap());
      },
      'second-odom': () => outages.begin('second-odom', durationS),
      reject: () => drive.rejectNextGoal(),
      'lose-result': () => drive.spoilNextResult(0, 0),
      'late-result': () => drive.spoilNextResult(1, durationS),
      'duplicate-result': () => drive.spoilNextResult(2, 0),
      'pose-jump': () => {
        stack.shift.x += LOOP_CLOSURE.x;
        stack.shift.y += LOOP_CLOSURE.y;
        this.publishMap();
      },
      'pause-clock': () => outages.begin('pause-clock', durationS),
      'restart-clock': () => {
        stack.rosTimeS = 0;
      },
    };
  }

  private publishMap(): void {
    const mapping = this.started && !this.stack.quirks.savedMap && !this.outages.has('stop-mapper');
    if (mapping) this.maps.publish(this.body.map, this.body.truth());
  }

  private startWhenDue(): void {
    if (this.started || this.body.timeS < this.stack.quirks.startupDelay) return;
    this.started = true;
    this.poses.publishStatic();
    this.maps.start(this.body.map);
    this.navigator.start();
  }
}
