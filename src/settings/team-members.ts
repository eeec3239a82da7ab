import { isRecord } from '../input/overrides.ts';
import type { MemberSettings } from './member-settings.ts';
import { type MissionSettings, settingsSchema } from './settings.ts';

export type MemberMission = MissionSettings & { member: MemberSettings };

function merged(shared: unknown, own: unknown): unknown {
  if (!isRecord(shared) || !isRecord(own)) return own ?? shared;
  const keys = new Set([...Object.keys(shared), ...Object.keys(own)]);
  return Object.fromEntries([...keys].map((key) => [key, merged(shared[key], own[key])]));
}

/** Each robot's own mission. They have one world, and seeds that count on from the team's. */
export function teamMembers({ team = [], ...mission }: MissionSettings): MemberMission[] {
  return team.map(({ name, entropy = mission.entropy, ...own }, i) => {
    const { footprint, ...round } = mission.robot;
    const shared = {
      ...mission,
      name,
      seed: mission.seed + i,
      entropy,
      robot: footprint && own.robot?.radius !== undefined ? round : mission.robot,
      sim: { worldSeed: mission.seed, ...mission.sim },
      member: { name, team: mission.name },
    };
    return settingsSchema.parse(merged(shared, own)) as MemberMission;
  });
}
