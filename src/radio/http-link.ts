import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { Garbled } from './frames.ts';
import { Impasse, type Link, Silence } from './link.ts';
import { MOST_ANSWER_BYTES, RADIO_PATH, RADIO_TYPE } from './messages.ts';

/** What a lost radio, or a robot that is restarting, looks like. */
const SILENCES = /^E(CONN(REFUSED|RESET|ABORTED)|(HOST|NET)(UNREACH|DOWN)|TIMEDOUT|PIPE)$/;

async function bodyOf(response: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response) {
    bytes += chunk.length;
    if (bytes > MOST_ANSWER_BYTES) throw new Garbled(`it is over ${MOST_ANSWER_BYTES} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export const NO_NEWS = 'that console carries no news: its mission has no "member", or has ended';

function refusal(status: number, body: Buffer, path: string): Error {
  const said = /^\{"error":"(.{1,300})"\}$/.exec(body.toString())?.[1];
  if (status === 503) return new Silence('no answer');
  if (!said) return new Error(`what answers is not a Sortie console (HTTP status ${status})`);
  if (path !== RADIO_PATH && status === 404) return new Impasse(NO_NEWS);
  if (path !== RADIO_PATH && status === 401) return new Impasse(`the robot says: ${said}. Give a team one --token`);
  if (status === 401) return new Impasse(`the robot says: ${said}. Pass it to --robot-token`);
  if (status === 404) return new Impasse('that console has no radio: it is a base, or an older Sortie');
  return new (status === 403 ? Impasse : Error)(`the robot says: ${said}`);
}

/** Calls the console at `address`, on one connection for as long as that works. */
export function httpLink(address: URL, token?: string, path = RADIO_PATH): Link {
  const url = new URL(path, address);
  const { Agent, request } = url.protocol === 'https:' ? https : http;
  const agent = new Agent({ keepAlive: true, maxFreeSockets: 1 });
  const headers = { 'content-type': RADIO_TYPE, ...(token && { authorization: `Bearer ${token}` }) };

  return async (call, signal) => {
    const sent = request(url, { method: 'POST', agent, headers });
    const hangUp = () => {
      // After a plain close the system would go on sending the stale call, at the expense of the next contact.
      if (url.protocol === 'http:' && sent.socket?.readyState === 'open') sent.socket.resetAndDestroy();
      sent.destroy();
    };
    signal.addEventListener('abort', hangUp);
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        sent.on('response', resolve).on('error', reject).end(call);
      });
      const body = await bodyOf(response);
      if (response.statusCode !== 200) throw refusal(response.statusCode ?? 0, body, path);
      return body;
    } catch (error) {
      throw SILENCES.test((error as NodeJS.ErrnoException).code ?? '') ? new Silence('no answer') : error;
    } finally {
      signal.removeEventListener('abort', hangUp);
    }
  };
}
