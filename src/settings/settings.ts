import { z } from 'zod';
import { clearancesOf } from '../grid/outline.ts';
import { choice, flag, numeric, seconds } from '../input/fields.ts';
import { degrees, metres, metresPerSecond, share, squareMetres } from '../input/units.ts';
import { newestVersion } from '../planner/strategies/index.ts';
import { type PlannerSettings, STRATEGIES } from '../planner/types.ts';
import { memberSchema } from './member-settings.ts';
import { rosSchema } from './ros-settings.ts';
import { alphaSchema, entropySchema, MAX_DURATION_S, MAX_ZONES, polygonSchema, zoneId } from './shared-fields.ts';
import { simSchema } from './sim-settings.ts';
import { teamSchema } from './team-settings.ts';

const between = (min: number, max: number) => z.number().min(min).max(max);

/** Nav2 writes a footprint as a list inside a string. */
function unquoted(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

const robotSchema = z.strictObject({
  radius: metres(between(0, 5)).default(0.3).describe('Metres.'),
  footprint: z.preprocess(unquoted, polygonSchema).optional().describe("The robot's outline, in place of radius."),
  speed: metresPerSecond(between(0.01, 10)).default(1).describe('Cruising speed in metres a second.'),
  batteryReserve: share(between(0, 0.9)).default(0.1).describe('The share of a full battery to get home with.'),
});

const sensorSchema = z.strictObject({
  model: choice(['beam', 'disc']).default('beam').describe('The view that gain is summed over.'),
  range: metres(between(0.1, 200)).default(10).describe('Metres.'),
  beams: numeric(z.int().min(1).max(8192)).default(360).describe('Beams across the field of view.'),
  fov: degrees(between(1, 360)).default(360).describe('Field of view in degrees.'),
});

const searchSchema = z.strictObject({
  range: metres(z.number().min(0.3).max(50)).default(3).describe('How far the camera can find things, in metres.'),
  fov: degrees(z.number().min(1).max(360)).default(360).describe("The camera's field of view in degrees."),
});

const plannerSchema = z.strictObject({
  freeBelow: share(between(0.01, 0.5)).default(0.4).describe('A cell is free below this probability.'),
  occupiedAbove: share(between(0.5, 0.99)).default(0.6).describe('A cell is occupied above this probability.'),
  cluster: metres(between(0, 100)).default(1.5).describe('Side of a frontier cluster in metres; 0 for no clustering.'),
  gain: choice(['sum', 'expected']).default('sum').describe("The view's entropy, or what its beams should remove."),
  minPath: metres(between(0.01, 100)).default(1).describe('The floor on the path length in the utility, in metres.'),
  minGain: squareMetres(between(0, 1000))
    .default(0.25)
    .describe('Gain below that of this many unknown square metres is negligible.'),
  leave: share(between(0, 0.5))
    .default(0.015)
    .describe('The share of the floor that adaptive may leave, where it is not worth the trip.'),
  deadline: seconds().default(30).describe('A decision that takes more wall time than this is given up.'),
});

const goalsSchema = z.strictObject({
  radius: metres(between(0.05, 10)).default(0.4).describe('Radius of the goal region in metres.'),
  stallTimeout: seconds().default(40).describe('A goal fails after this long without getting nearer.'),
  retryAfter: seconds().default(20).describe('A failed goal is avoided this long, and twice as long each time.'),
  attempts: numeric(z.int().min(1).max(20)).default(4).describe('A goal is abandoned after this many failures.'),
  poseTimeout: seconds().default(3).describe('A pose older than this is stale.'),
  approve: flag().default(false).describe('Wait for the operator to approve each goal.'),
  replace: flag().default(true).describe('Send a new goal over the old one. If false, cancel the old one first.'),
});

const radioSchema = z.strictObject({
  returnAfter: seconds()
    .optional()
    .describe('Go back to the last place of contact with the base after this long without it.'),
  reportArtifacts: flag().default(false).describe('Go back for contact while the base lacks an artifact.'),
  endInContact: flag().default(false).describe('Be in contact with the base, rather than home, by the time limit.'),
});

const zoneSchema = z
  .strictObject({
    id: zoneId.optional(),
    kind: choice(['keep-out', 'boundary', 'alpha']).default('keep-out'),
    alpha: alphaSchema.optional().describe('For an alpha zone: the α that values the ground inside it.'),
    polygon: polygonSchema.describe('Corners, each [x, y].'),
  })
  .refine(({ kind, alpha }) => kind !== 'alpha' || alpha !== undefined, { message: 'an alpha zone needs "alpha"' })
  .refine(({ kind, alpha }) => kind === 'alpha' || alpha === undefined, {
    path: ['alpha'],
    message: 'has no effect without "kind: alpha"',
  });

const scheduleSchema = z
  .strictObject({
    at: seconds(z.number().min(0)).describe('Mission time.'),
    alpha: alphaSchema.optional(),
    entropy: entropySchema.optional(),
  })
  .refine((step) => (step.alpha === undefined) !== (step.entropy === undefined), {
    message: 'give exactly one of "alpha" and "entropy"',
  });

const robotKeys = {
  name: z.string().min(1).max(200).default('mission'),
  duration: seconds(z.number().positive().max(MAX_DURATION_S)).default(1800).describe('The time limit.'),
  seed: numeric(z.int()).default(1).describe('One seed gives one sequence of decisions.'),
  entropy: entropySchema.prefault({}),
  strategy: choice(STRATEGIES).default('adaptive'),
  confidence: choice(['auto', 'off'])
    .default('auto')
    .describe('auto grades three-valued maps; off takes the map as it is.'),
  returnHome: flag().default(true).describe('Drive back to the start, in time for the limit.'),
  robot: robotSchema.prefault({}),
  sensor: sensorSchema.prefault({}),
  search: searchSchema.optional().describe('The camera. Without this key there is no search.'),
  planner: plannerSchema.prefault({}),
  goals: goalsSchema.prefault({}),
  radio: radioSchema.prefault({}),
  zones: z.array(zoneSchema).max(MAX_ZONES).default([]),
  keepOutMask: z.string().min(1).optional().describe("A Nav2 keep-out mask's YAML file."),
  schedule: z.array(scheduleSchema).max(1000).default([]).describe('Changes of α or entropy over time.'),
  sim: simSchema.optional(),
  ros: rosSchema.optional(),
  member: memberSchema.optional().describe("This robot's place in a team. Without this key it works alone."),
};

/** Every mission key, without the demand for a robot: `sortie decide` needs none. */
export const settingsSchema = z.strictObject({
  ...robotKeys,
  team: teamSchema(robotKeys).optional().describe('Simulated robots, each with its name and the keys that differ.'),
});

export const missionSchema = settingsSchema
  .refine(({ sim, ros }) => (sim === undefined) !== (ros === undefined), {
    message: 'give exactly one of "sim" and "ros"',
  })
  .refine(({ team, ros }) => !team || !ros, {
    path: ['team'],
    message: 'is for the simulator; each real robot runs a mission of its own, with "member"',
  })
  .refine(({ team, member }) => !team || !member, {
    path: ['member'],
    message: 'is for one robot\'s mission, and "team" names its own robots',
  });

/** A mission with every default filled in. Times are seconds; file paths are absolute. */
export type MissionSettings = z.output<typeof settingsSchema>;

export function plannerSettings(mission: MissionSettings): PlannerSettings {
  const { sensor, search, planner } = mission;
  const { passM, turnM } = clearancesOf(mission.robot);
  return {
    strategy: mission.strategy,
    strategyVersion: newestVersion(mission.strategy),
    entropy: mission.entropy,
    seed: mission.seed,
    robotRadiusM: passM,
    ...(turnM > passM && { turnRadiusM: turnM }),
    sensor: { model: sensor.model, rangeM: sensor.range, beams: sensor.beams, fovRad: (sensor.fov * Math.PI) / 180 },
    ...(search && { search: { rangeM: search.range, fovRad: (search.fov * Math.PI) / 180 } }),
    freeBelowPercent: Math.round(planner.freeBelow * 100),
    occupiedAbovePercent: Math.round(planner.occupiedAbove * 100),
    clusterM: planner.cluster,
    gainModel: planner.gain,
    minPathM: planner.minPath,
    minGainM2: planner.minGain,
    leaveShare: planner.leave,
    goalRadiusM: mission.goals.radius,
  };
}
