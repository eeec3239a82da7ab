import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { asyncScheduler } from 'rxjs';
import { type WebSocket, WebSocketServer } from 'ws';
import { InputError, messageOf } from '../../input/errors.ts';
import type { MissionSettings } from '../../settings/settings.ts';
import type { Body } from './drive.ts';
import { Pacer } from './pacer.ts';
import { type BridgeOptions, SimBridge } from './sim-bridge.ts';

const HOST = '127.0.0.1';
const MAX_REQUEST_BYTES = 4 << 20;
/** A client that reads nothing is cut off once this much waits for it. */
const MAX_BACKLOG_BYTES = 256 << 20;

export interface ServerOptions extends Omit<BridgeOptions, 'scheduler'> {
  port: number;
  speed: number | 'max';
}

export interface BridgeServer {
  url: string;
  bridge: SimBridge;
  close(): Promise<void>;
}

/** Serves a simulated robot on loopback. Its time starts with the first connection. */
export async function serveBridge(
  body: Body,
  settings: MissionSettings,
  options: ServerOptions,
): Promise<BridgeServer> {
  const bridge = new SimBridge(body, settings, { ...options, scheduler: asyncScheduler });
  const server = new WebSocketServer({
    host: HOST,
    port: options.port,
    maxPayload: MAX_REQUEST_BYTES,
    autoPong: false,
    verifyClient: (_request, accept) => bridge.whenAwake(() => accept(!bridge.refusing, 503)),
  });
  await once(server, 'listening').catch((error) => {
    throw new InputError(`cannot listen on port ${options.port}: ${messageOf(error)}`);
  });

  const pacer = new Pacer(bridge, options.speed === 'max' ? Infinity : options.speed);
  server.on('connection', (socket) => {
    attach(bridge, socket);
    pacer.watch(socket);
  });
  return {
    url: `ws://${HOST}:${(server.address() as AddressInfo).port}`,
    bridge,
    close() {
      pacer.stop();
      for (const socket of server.clients) socket.terminate();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

function attach(bridge: SimBridge, socket: WebSocket): void {
  const connection = bridge.connect({
    send: (frame) => (socket.bufferedAmount > MAX_BACKLOG_BYTES ? socket.terminate() : socket.send(frame)),
    isBehind: () => socket.bufferedAmount > 0,
    cut: () => socket.terminate(),
  });
  socket.on('message', (data) => connection.receive(data.toString()));
  socket.on('ping', (data) => bridge.whenAwake(() => socket.pong(data)));
  socket.on('error', () => socket.terminate());
  socket.on('close', connection.closed);
}
