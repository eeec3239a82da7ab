import type { MissionSettings } from '../../settings/settings.ts';
import type { Stack } from './stack.ts';

const CAPACITY_AH = 20;
const DISCHARGING = 2;

/** Publishes the battery, if the robot has one, and a laser scan that says how far and wide it sees, but holds no returns. */
export class SensorNode {
  constructor(
    private readonly stack: Stack,
    private readonly sensor: MissionSettings['sensor'],
    hasBattery: boolean,
  ) {
    stack.graph.advertise(stack.name('scan'), 'sensor_msgs/LaserScan');
    if (hasBattery) stack.graph.advertise(stack.name('battery_state'), 'sensor_msgs/BatteryState');
  }

  publish(charge: number | null): void {
    const { stack, sensor } = this;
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
