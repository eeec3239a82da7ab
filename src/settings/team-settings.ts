import { z } from 'zod';
import { MAX_TEAM } from '../planner/team/ground.ts';
import { robotName } from './member-settings.ts';

/** The simulator's keys that all of a team must have in common. */
const WORLD_KEYS = ['map', 'world', 'worldSeed', 'blockages', 'smoke', 'artifacts', 'seededArtifacts', 'radio'];

type Differences<Keys> = {
  [Key in keyof Keys]?: Key extends 'entropy' | 'zones' | 'schedule' ? Keys[Key] : Partial<NonNullable<Keys[Key]>>;
};

function bare(schema: z.core.$ZodType): z.core.$ZodType {
  const wraps = schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault || schema instanceof z.ZodOptional;
  return wraps ? bare(schema.def.innerType) : schema;
}

/** The same keys, each of which may be left out, and none with a default that would hide the mission's value. */
function optionalKeys(shape: z.ZodRawShape): z.ZodRawShape {
  const entries = Object.entries(shape).map(([key, wrapped]) => {
    const schema = bare(wrapped);
    return [key, z.optional(schema instanceof z.ZodObject ? z.strictObject(optionalKeys(schema.shape)) : schema)];
  });
  return Object.fromEntries(entries);
}

/** `team`: for each robot, its name and those of the mission's keys in which it differs. */
export function teamSchema<Shape extends z.ZodRawShape & Record<'sim' | 'member', z.ZodOptional<z.ZodObject>>>(
  mission: Shape,
) {
  const shared = z.never({ error: 'a team has one world and one radio, so give this key above "team"' });
  const { ros: _, ...own } = mission as z.ZodRawShape;
  const robot = z.strictObject({
    ...optionalKeys({
      ...own,
      sim: z.object({ ...mission.sim.unwrap().shape, ...Object.fromEntries(WORLD_KEYS.map((key) => [key, shared])) }),
      member: z.object({ frame: mission.member.unwrap().shape.frame }),
    }),
    name: robotName,
  });
  type Robot<Keys> = Differences<Omit<Keys, 'ros' | 'name'>> & { name: string };
  const robots = z
    .array(robot, 'must be a list, such as [{ name: red }, { name: blue }]; a real robot\'s team goes in "member.team"')
    .min(1)
    .max(MAX_TEAM, `a team has at most ${MAX_TEAM} robots`);
  // The compiler cannot follow `optionalKeys`.
  const typed = robots as unknown as z.ZodType<
    Robot<z.output<z.ZodObject<Shape>>>[],
    Robot<z.input<z.ZodObject<Shape>>>[]
  >;
  return typed.superRefine((team, context) => {
    for (const [i, { name }] of team.entries()) {
      // Some file systems do not tell cases apart.
      const twin = team.findIndex((other) => other.name.toLowerCase() === name.toLowerCase());
      if (twin < i) context.addIssue({ code: 'custom', path: [i, 'name'], message: `team[${twin}] has that name too` });
    }
  });
}
