import type { Socket as TcpSocket } from 'node:net';
import { unescape as percentDecoded } from 'node:querystring';
import { WebSocket } from 'ws';
import { InputError, messageOf } from '../../input/errors.ts';
import { readInputFile } from '../../input/files.ts';
import type { RosSettings } from '../../settings/ros-settings.ts';

export const MAX_MESSAGE_BYTES = 256 << 20;
const MAX_CA_FILE_BYTES = 4 << 20;
const CLOSE_HANDSHAKE_MS = 500;

/** Text, or CBOR. */
export type Frame = string | ArrayBuffer;

export interface SocketEvents {
  open(): void;
  frame(frame: Frame): void;
  pong(): void;
  closed(reason: string): void;
}

export interface Socket {
  /** Counts the parts of unfinished frames too. */
  readonly bytesRead: number;
  send(text: string): void;
  ping(): void;
  /** Delivers what was sent, if the other end is there. */
  close(): void;
  /** Throws away what has not been delivered. */
  abort(): void;
}

/** Opens one connection to the bridge. No event fires before it returns. */
export type Dial = (events: SocketEvents) => Socket;

export function webSocketDial(ros: Pick<RosSettings, 'url' | 'caFile'>): Dial {
  const ca = ros.caFile === undefined ? undefined : readCertificates(ros.caFile);
  const url = new URL(ros.url);
  const auth = url.username || url.password ? percentDecoded(`${url.username}:${url.password}`) : undefined;
  url.username = '';
  url.password = '';

  return (events) => {
    const ws = new WebSocket(url, { ca, auth, maxPayload: MAX_MESSAGE_BYTES });
    let tcp: TcpSocket | undefined;
    ws.binaryType = 'arraybuffer';
    ws.on('upgrade', (response) => {
      tcp = response.socket;
    });
    ws.on('open', events.open);
    ws.on('message', (data, binary) => events.frame(binary ? (data as ArrayBuffer) : data.toString()));
    ws.on('pong', events.pong);
    ws.on('error', (error) => events.closed(describeFailure(error)));
    ws.on('close', () => events.closed('the bridge closed the connection'));
    return {
      get bytesRead() {
        return tcp?.bytesRead ?? 0;
      },
      send: (text) => ws.send(text),
      ping: () => ws.ping(),
      close() {
        ws.close();
        setTimeout(() => ws.terminate(), CLOSE_HANDSHAKE_MS).unref();
      },
      abort() {
        // After a plain close the kernel goes on sending, and would deliver an old goal when the radio returns.
        if (url.protocol === 'ws:' && tcp && !tcp.destroyed) tcp.resetAndDestroy();
        ws.terminate();
      },
    };
  };
}

function readCertificates(path: string): string {
  const pem = readInputFile(path, MAX_CA_FILE_BYTES).toString('latin1');
  if (!pem.includes('CERTIFICATE-----')) throw new InputError(`${path}: ros.caFile holds no PEM certificate`);
  return pem;
}

/** A host with several addresses fails with one error for each, and no message of its own. */
function describeFailure(error: Error): string {
  return messageOf(error instanceof AggregateError ? error.errors[0] : error).trim();
}
