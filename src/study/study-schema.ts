import { z } from 'zod';
import { flag, numeric } from '../input/fields.ts';
import { isRecord } from '../input/overrides.ts';
import { MAX_TEAM } from '../planner/team/ground.ts';
import { settingsSchema } from '../settings/settings.ts';
import { entropySchema } from '../settings/shared-fields.ts';
import { simSchema } from '../settings/sim-settings.ts';

export const MAX_TRIALS = 100_000;
const MAX_LIST_LENGTH = 1000;
const MAX_SIDE_M = 200;

const missionKeys = settingsSchema.shape;
const between = (min: number, max: number) => numeric(z.number().min(min).max(max));

/** The values that one setting takes. A repeat would count the same trials twice, and narrow every interval. */
function levels<Item extends z.ZodType>(item: Item) {
  return z
    .array(item)
    .min(1)
    .max(MAX_LIST_LENGTH)
    .superRefine((items, context) => {
      const texts = items.map((value) => JSON.stringify(value));
      const repeat = texts.findIndex((text, i) => texts.indexOf(text) < i);
      if (repeat >= 0) context.addIssue({ code: 'custom', path: [repeat], message: 'repeats an earlier entry' });
    });
}

const seedsSchema = z.preprocess(
  (value, context) => {
    if (Array.isArray(value)) return value;
    const count = numeric(z.int().min(1).max(MAX_LIST_LENGTH)).safeParse(value);
    if (count.success) return Array.from({ length: count.data }, (_, i) => i + 1);
    context.addIssue({ code: 'custom', message: `give a list of seeds, or a count from 1 to ${MAX_LIST_LENGTH}` });
    return z.NEVER;
  },
  levels(numeric(z.int())),
);

const worldSchema = simSchema
  .safeExtend({
    name: z.string().min(1).max(80).optional(),
    starts: levels(simSchema.shape.start.unwrap()).optional(),
  })
  .refine((world) => !(world.start && world.starts), { message: 'give one of "start" and "starts"' });

const NO_OPERATOR = 'a study has no operator to approve goals';

const sharedMissionSchema = settingsSchema
  .omit({ name: true, seed: true, entropy: true, strategy: true, sensor: true, sim: true, ros: true, member: true })
  .extend({ team: z.never({ error: 'a study lists its teams under "teams"' }).optional() })
  .refine((mission) => !mission.goals.approve, { path: ['goals', 'approve'], message: NO_OPERATOR });

/** A mission's `team`, whose robots need no names; or a count of robots that are alike. */
const robotsSchema = z.preprocess((value, context) => {
  const named = (robot: unknown, i: number) => (isRecord(robot) ? { name: `robot${i + 1}`, ...robot } : robot);
  if (Array.isArray(value)) return value.map(named);
  const count = numeric(z.int().min(1).max(MAX_TEAM)).safeParse(value);
  if (count.success) return Array.from({ length: count.data }, (_, i) => named({}, i));
  context.addIssue({ code: 'custom', message: `give a list of robots, or a count from 1 to ${MAX_TEAM}` });
  return z.NEVER;
}, missionKeys.team.unwrap());

const teamSchema = z
  .strictObject({ name: z.string().min(1).max(80).optional(), robots: robotsSchema, radio: simSchema.shape.radio })
  .superRefine(({ robots }, context) => {
    const i = robots.findIndex(({ goals }) => goals?.approve);
    if (i >= 0) context.addIssue({ code: 'custom', path: ['robots', i, 'goals', 'approve'], message: NO_OPERATOR });
  });

const proofOfConceptSchema = z
  .strictObject({
    size: z.tuple([between(2, MAX_SIDE_M), between(2, MAX_SIDE_M)]).default([30, 50]),
    obstacles: numeric(z.int().min(0).max(500)).default(24),
    radii: levels(between(0.2, 20)),
    noise: levels(numeric(z.int().min(0).max(2))),
    starts: levels(z.tuple([between(0, MAX_SIDE_M), between(0, MAX_SIDE_M)])),
    minPath: missionKeys.planner.unwrap().shape.minPath,
    negligibleGain: between(1e-10, 1000).default(1e-6),
  })
  .superRefine(({ size, starts }, context) => {
    const outside = starts.findIndex(([x, y]) => x >= size[0] || y >= size[1]);
    const message = `lies outside the world, which is ${size[0]} by ${size[1]}`;
    if (outside >= 0) context.addIssue({ code: 'custom', path: ['starts', outside], message });
  });

const MISSION_STUDY_KEYS = ['strategies', 'sensors', 'teams', 'mission', 'stopEarly'] as const;

export const studySchema = z
  .strictObject({
    name: z.string().min(1).max(120).default('study'),
    seeds: seedsSchema.default([1]),
    entropies: levels(entropySchema).prefault([{}]),
    besides: levels(entropySchema).optional(),
    worlds: levels(worldSchema).optional(),
    strategies: levels(missionKeys.strategy.unwrap()).optional(),
    sensors: levels(missionKeys.sensor.unwrap()).optional(),
    teams: levels(teamSchema).optional(),
    mission: sharedMissionSchema.optional(),
    stopEarly: flag().optional(),
    proofOfConcept: proofOfConceptSchema.optional(),
  })
  .superRefine((study, context) => {
    const refuse = (path: (string | number)[], message: string) => context.addIssue({ code: 'custom', path, message });
    if (!study.worlds === !study.proofOfConcept) return refuse([], 'give exactly one of "worlds" and "proofOfConcept"');
    for (const key of MISSION_STUDY_KEYS) {
      if (study.proofOfConcept && study[key] !== undefined) refuse([key], 'has no meaning in the proof of concept');
    }
    if (study.teams && study.stopEarly) refuse(['stopEarly'], 'teams are measured at their end, so they run to it');
    const listed = study.entropies.map((spec) => JSON.stringify(spec));
    const repeat = study.besides?.findIndex((spec) => listed.includes(JSON.stringify(spec))) ?? -1;
    if (repeat >= 0) refuse(['besides', repeat], 'is already in "entropies"');
  });

export type StudyFile = z.output<typeof studySchema>;
export type WorldEntry = z.output<typeof worldSchema>;
export type TeamEntry = z.output<typeof teamSchema>;
export type ProofOfConceptSettings = z.output<typeof proofOfConceptSchema>;
