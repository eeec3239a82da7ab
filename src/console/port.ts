import { once } from 'node:events';
import { createServer, type Server } from 'node:net';
import { InputError, messageOf } from '../input/errors.ts';

export async function listen(server: Server, host: string, port: number): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const busy = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = busy ? 'it is in use. Choose another with --port, or --port 0 for any free one' : messageOf(error);
    throw new InputError(`cannot serve the console on ${host} port ${port}: ${cause}`);
  }
}

/** Throws InputError if the console could not listen there. */
export async function checkPort(host: string, port: number): Promise<void> {
  const server = createServer();
  await listen(server, host, port);
  await once(server.close(), 'close');
}
