import { z } from 'zod';

export const rosSchema = z.strictObject({
  url: z.string().default('ws://127.0.0.1:9090').describe('The rosbridge WebSocket.'),
});

export type RosSettings = z.output<typeof rosSchema>;
