import { z } from 'zod';
import { choice, flag, numeric, seconds } from '../input/fields.ts';
import { metres, radians, radiansPerSecond, share } from '../input/units.ts';
import { coordinate, polygonSchema } from './shared-fields.ts';

export const WORLDS = ['urban', 'tunnel', 'cave'] as const;

const blockageSchema = z.strictObject({
  polygon: polygonSchema.describe('Corners, each [x, y].'),
  from: seconds(z.number().min(0)).describe('Mission time at which it appears.'),
  until: seconds().describe('Mission time at which it goes.'),
});

const batterySchema = z.strictObject({
  charge: share(z.number().min(0).max(1)).default(1).describe('The share of a full battery at the start.'),
  life: seconds().default(14400).describe('How long a full battery lasts, standing still.'),
  range: metres(z.number().positive()).default(5000).describe('Metres of driving that take a full battery.'),
});

const MAX_ARTIFACTS = 1000;

const artifactSchema = z.strictObject({
  kind: z.string().min(1).max(80).default('artifact').describe('What the detector calls it.'),
  at: z.tuple([coordinate, coordinate]).describe('x and y.'),
});

const detectorSchema = z.strictObject({
  miss: share(z.number().min(0).max(1)).default(0).describe('The chance that one look misses an artifact in view.'),
  falseAlarms: numeric(z.number().min(0).max(120)).default(0).describe('Detections of nothing, a minute.'),
  noise: metres(z.number().min(0).max(5)).default(0.05).describe("The standard deviation of a detection's place."),
});

const smokeSchema = z.strictObject({
  polygon: polygonSchema.describe('Corners, each [x, y].'),
  range: metres(z.number().min(0.5).max(200)).default(3).describe('No beam gets through more of it than this.'),
  noise: metres(z.number().min(0).max(1)).default(0.1).describe("The lidar's standard deviation through it."),
});

const radioSchema = z.strictObject({
  range: metres(z.number().min(0)).default(100).describe('How far it reaches along the floor; 0 for no radio.'),
  at: z.tuple([coordinate, coordinate]).optional().describe("The base's x and y; defaults to the start."),
  kbps: numeric(z.number().min(1).max(1_000_000)).default(100).describe('Kilobits a second, both directions together.'),
});

export const simSchema = z
  .strictObject({
    map: z.string().min(1).optional().describe('A map_server file to use as the world.'),
    world: choice(WORLDS).optional().describe('A generated world, in place of map.'),
    worldSeed: numeric(z.int()).optional().describe("Picks the generated world; defaults to the mission's seed."),
    start: z.tuple([coordinate, coordinate, radians().optional()]).optional().describe('x, y and, optionally, yaw.'),
    mapper: choice(['graded', 'trinary']).default('graded').describe('Probabilities, or only -1, 0 and 100.'),
    rangeNoise: metres(z.number().min(0).max(1)).default(0.01).describe("The lidar's standard deviation in metres."),
    mapPeriod: seconds(z.number().min(0.25).max(60)).default(1).describe('Time between maps.'),
    turnRate: radiansPerSecond(z.number().positive().max(20)).default(1.5).describe('Radians a second.'),
    acceleration: numeric(z.number().min(0.01).max(100)).default(1.5).describe('Metres a second squared.'),
    startDelay: seconds(z.number().min(0).max(60))
      .default(0.15)
      .describe('Time that an idle navigator takes to start.'),
    cancelDelay: seconds(z.number().min(0).max(60)).default(0.1).describe('Time that a cancel takes to act.'),
    battery: batterySchema.optional().describe('Without it, the robot has no battery to run down.'),
    lostAt: seconds().optional().describe('Mission time at which the robot and its radio die.'),
    clearOnMiss: flag().default(true).describe('Whether a beam without a return clears the cells along it.'),
    mapOnMotion: flag().default(false).describe('Map only after the robot has moved, as most SLAM does.'),
    freeFloor: numeric(z.int().min(0).max(30)).default(0).describe('The lowest value that the graded mapper gives.'),
    blockages: z.array(blockageSchema).max(100).default([]).describe('Obstacles that stand for a while.'),
    smoke: z.array(smokeSchema).max(100).default([]).describe('Regions where the lidar is short and noisy.'),
    artifacts: z.array(artifactSchema).max(MAX_ARTIFACTS).optional().describe('Things for the camera to find.'),
    seededArtifacts: numeric(z.int().min(0).max(MAX_ARTIFACTS))
      .optional()
      .describe('How many more to scatter. A generated world that lists none gets 20.'),
    detector: detectorSchema.prefault({}),
    radio: radioSchema
      .optional()
      .describe('A base at the start follows the mission. Without it, the radio is perfect.'),
  })
  .refine((sim) => (sim.map === undefined) !== (sim.world === undefined), {
    message: 'give exactly one of "map" and "world"',
  });

export type SimSettings = z.output<typeof simSchema>;
export type SimRadio = z.output<typeof radioSchema>;
