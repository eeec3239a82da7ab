import type { Detection } from '../../mission/robot.ts';
import type { MissionSettings } from '../../settings/settings.ts';
import { poseMessage, type Stack } from './stack.ts';

const CAPACITY_AH = 20;
const DISCHARGING = 2;

/** Publishes the battery and the camera's detections, if the robot has them, and a laser scan that says how far and wide it sees, but holds no returns. */
export class SensorNode {
  /** ROS 1's detections number their classes. */
  private readonly classIds = new Map<string, number>();

  constructor(
    private readonly stack: Stack,
    private readonly settings: MissionSettings,
    hasBattery: boolean,
  ) {
    stack.graph.advertise(stack.name('scan'), 'sensor_msgs/LaserScan');
    if (settings.search) stack.graph.advertise(stack.name('detections'), 'vision_msgs/Detection3DArray');
    if (hasBattery) stack.graph.advertise(stack.name('battery_state'), 'sensor_msgs/BatteryState');
  }

  publishDetections(seen: Detection[]): void {
    const { stack, classIds } = this;
    const header = stack.header('map');
    const detections = seen.map(({ label, x, y, confidence: score = 1 }) => {
      classIds.set(label, classIds.get(label) ?? classIds.size + 1);
      const result =
        stack.dialect === 'ros1' ? { id: classIds.get(label), score } : { hypothesis: { class_id: label, score } };
      return { header, results: [result], bbox: { center: poseMessage(stack.inMap({ x, y, yaw: 0 })) } };
    });
    stack.graph.publish(stack.name('detections'), { header, detections });
  }

  publish(charge: number | null): void {
    const { stack } = this;
    const { sensor } = this.settings;
    const header = stack.header('base_link');
    const halfRad = (sensor.fov * Math.PI) / 360;
    const ranges = Float64Array.of(Infinity, Infinity);
    stack.graph.publish(stack.name('scan'), {
      header,
      angle_min: -halfRad,
      angle_max: halfRad,
      range_max: sensor.range,
      ranges,
    });
    if (charge === null) return;
    stack.graph.publish(stack.name('battery_state'), {
      header,
      charge: Number.NaN,
      design_capacity: CAPACITY_AH,
      percentage: charge,
      power_supply_status: DISCHARGING,
      present: true,
    });
  }
}
