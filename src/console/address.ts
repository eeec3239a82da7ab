import { isIPv6 } from 'node:net';

export const DEFAULT_HOST = '127.0.0.1';
/** They differ, so that a running mission can be replayed beside its console. */
export const DEFAULT_PORTS = { live: 8420, replay: 8421 };

export function consoleUrl(host: string, port: number): string {
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}/`;
}
