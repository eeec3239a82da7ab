import { filter, map, type Observable, share } from 'rxjs';
import { z } from 'zod';
import type { Battery } from '../../mission/robot.ts';
import type { Bridge, Link } from '../link/bridge.ts';
import { messageType } from '../link/messages.ts';
import { silence$ } from '../link/silence.ts';
import { messages$, onEachConnection, renewedOn } from '../link/topics.ts';

/** Most robots have no such topic, and some publish it seldom. */
const RENEW_S = 30;
/** Some drivers divide the voltage by the nominal one, and so pass 1 when full. */
const MAX_SHARE = 1.5;
/** A battery that held more than this cannot be empty at its next reading. */
const NEARLY_EMPTY = 0.05;
const MAX_PACKS = 16;

/** Unmeasured fields should be NaN, which arrives as null. Drivers also leave them at 0, or write -1. */
const measured = z.number().positive().optional().catch(undefined);
const stateSchema = z.object({
  percentage: z.number().min(0).max(100).optional().catch(undefined),
  charge: measured,
  capacity: measured,
  design_capacity: measured,
  location: z.string().catch(''),
});
export const BATTERY_STATE = messageType('sensor_msgs/BatteryState', stateSchema);

/** Reads one robot's BatteryState messages. It ignores `present`, which many drivers never set. */
export class BatteryGauge {
  /** Once a percentage has run past 1, a later 1 means nearly empty. */
  private full = 1;
  private readonly packs = new Map<string, number>();

  /** The charge of the emptiest pack, or undefined if this message measures none. */
  read({ percentage, charge, capacity, design_capacity, location }: z.output<typeof stateSchema>): number | undefined {
    if (percentage && percentage > MAX_SHARE) this.full = 100;
    const fullAh = capacity ?? design_capacity;
    const ranOut = percentage === 0 && (this.packs.get(location) ?? 1) <= NEARLY_EMPTY;
    const byCharge = charge && fullAh ? charge / fullAh : undefined;
    const left = percentage ? percentage / this.full : (byCharge ?? (ranOut ? 0 : undefined));
    if (left === undefined) return undefined;
    if (this.packs.has(location) || this.packs.size < MAX_PACKS) this.packs.set(location, left);
    return Math.min(1, ...this.packs.values());
  }
}

export function battery$(bridge: Bridge, link$: Observable<Link>): Observable<Battery> {
  const gauge = new BatteryGauge();
  return onEachConnection(link$, (connection) => {
    const state$ = messages$(bridge, connection, bridge.names.battery, BATTERY_STATE).pipe(share());
    return renewedOn(state$, silence$(state$, RENEW_S, bridge.scheduler), bridge);
  }).pipe(
    map((state) => gauge.read(state)),
    filter((charge) => charge !== undefined),
    map((charge) => ({ charge })),
  );
}
