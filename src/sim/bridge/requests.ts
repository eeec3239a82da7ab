import { z } from 'zod';

const id = z.union([z.string(), z.number()]).optional();
const name = z.string().transform((text) => (text.startsWith('/') ? text : `/${text}`));
const count = z.number().min(0).default(0);

const requestSchema = z.discriminatedUnion('op', [
  z.object({
    op: z.literal('subscribe'),
    id,
    /** As written, since a client finds its listener by that name. */
    topic: z.string(),
    type: z.string().optional(),
    compression: z.string().default('none'),
    throttle_rate: count,
    queue_length: count,
  }),
  z.object({ op: z.literal('unsubscribe'), id, topic: z.string() }),
  z.object({ op: z.literal('advertise'), topic: name, type: z.string(), latch: z.boolean().default(false) }),
  z.object({ op: z.literal('publish'), topic: name, msg: z.looseObject({}), latch: z.boolean().default(false) }),
  z.object({ op: z.literal('advertise_service'), type: z.string() }),
  z.object({ op: z.literal('call_service'), id, service: name, args: z.unknown().optional() }),
  z.object({
    op: z.literal('send_action_goal'),
    id,
    action: name,
    action_type: z.string(),
    args: z.unknown().optional(),
    feedback: z.boolean().default(false),
  }),
  z.object({ op: z.literal('cancel_action_goal'), id, action: name }),
]);

export type Request = z.output<typeof requestSchema>;
export type RequestOf<Op extends Request['op']> = Extract<Request, { op: Op }>;

export const absoluteName = (text: string) => name.parse(text);

/** Undefined for what the bridge would ignore. */
export function parseRequest(text: string): Request | undefined {
  try {
    return requestSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
