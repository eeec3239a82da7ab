import { z } from 'zod';
import { SAME_FRAME } from '../grid/frame.ts';
import type { Pose } from '../grid/geometry.ts';
import { radians } from '../input/units.ts';
import { MAX_TEAM } from '../planner/team/ground.ts';
import { coordinate } from './shared-fields.ts';

/** It names files, and a part of a path. */
export const ROBOT_NAME = /^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,39}$/u;
export const ROBOT_NAME_RULE = 'must be up to 40 letters, digits, "_", "." or "-", from a letter or digit';

// JSON Schema patterns take no flags, so this is no `regex`.
export const robotName = z.string().refine((name) => ROBOT_NAME.test(name), ROBOT_NAME_RULE);

/** A journal records it, so it may hold no secret. */
const peer = z.string().refine((text) => /^https?:\/\/[^/@?#\\\s][^@?#\\\s]*$/i.test(text) && URL.canParse(text), {
  message: "must be a console's address with no token in it, such as http://10.0.0.6:8420",
});

export const memberSchema = z.strictObject({
  name: robotName.describe('What its teammates call this robot.'),
  team: z.string().min(1).max(200).default('team').describe('News from any other team is ignored.'),
  frame: z
    .tuple([coordinate, coordinate, radians().optional()])
    .default([0, 0, 0])
    .describe("x, y and, optionally, yaw of this robot's map in the team's frame."),
  peers: z
    .array(peer, 'must be a list, such as [http://10.0.0.6:8420]')
    .refine((peers) => peers.length <= MAX_TEAM, `a team has at most ${MAX_TEAM} robots`)
    .default([])
    .describe("The addresses of teammates' consoles, for news that does not go by a base."),
});

export type MemberSettings = z.output<typeof memberSchema>;

/** The pose of a mission's map in its team's frame. */
export function frameOf({ member }: { member?: MemberSettings }): Pose {
  const [x, y, yaw = 0] = member?.frame ?? [];
  return x === undefined || y === undefined ? SAME_FRAME : { x, y, yaw };
}
