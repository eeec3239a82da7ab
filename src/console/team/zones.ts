import { placedPolygon } from '../../audit/team/placing.ts';
import { zoneOf } from '../../mission/state/orders.ts';
import type { Zone } from '../../planner/types.ts';
import type { Member } from './member.ts';
import type { TeamZone } from './protocol.ts';

/** A corner moves a little on its way into a robot's frame and back. */
const SAME_CORNER_M = 0.02;

type Outline = Omit<TeamZone, 'robots' | 'waiting'>;

function isSame(a: Outline, b: Outline): boolean {
  const isNear = ([x, y]: [number, number], i: number) =>
    Math.hypot(x - b.polygon[i][0], y - b.polygon[i][1]) < SAME_CORNER_M;
  return a.id === b.id && a.kind === b.kind && a.polygon.length === b.polygon.length && a.polygon.every(isNear);
}

/** The zones that a robot has, and those that it will have once its outbox is empty. */
export function zonesOf({ desk, status }: Member): { now: Zone[]; soon: Zone[] } {
  const zones = { now: status?.zones ?? [], soon: status?.zones ?? [] };
  for (const { command, delivered } of desk.underWay()) {
    for (const when of delivered ? (['now', 'soon'] as const) : (['soon'] as const)) {
      if (command.name === 'remove-zone') zones[when] = zones[when].filter(({ id }) => id !== command.id);
      if (command.name === 'add-zone') zones[when] = [...zones[when], zoneOf(zones[when], command)];
    }
  }
  return zones;
}

/** A zone that several robots have, under one name and in one place, is one. */
export function joinZones(members: Member[]): TeamZone[] {
  const joined: TeamZone[] = [];
  for (const member of members) {
    const { now, soon } = zonesOf(member);
    const coming = soon.filter((zone) => !now.some(({ id }) => id === zone.id));
    for (const zone of [...now, ...coming]) {
      if (zone.kind === 'mask' || !member.seat) continue;
      const own = { ...zone, polygon: placedPolygon(member.seat.frame, zone.polygon), robots: [], waiting: [] };
      const row = joined.find((other) => isSame(other, own)) ?? joined[joined.push(own) - 1];
      (coming.includes(zone) ? row.waiting : row.robots).push(member.desk.name);
    }
  }
  return joined;
}

/** A name that no robot has, or is about to have. */
export function freeTeamZoneId(members: Member[]): string {
  const taken = members.map(zonesOf).flatMap(({ now, soon }) => [...now, ...soon].map(({ id }) => id));
  let n = 1;
  while (taken.includes(`team-${n}`)) n++;
  return `team-${n}`;
}
