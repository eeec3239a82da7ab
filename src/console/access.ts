import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import { hostname } from 'node:os';
import type { MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { InputError } from '../input/errors.ts';

const MIN_TOKEN_LENGTH = 12;

export interface Access {
  /** The address that the server binds. */
  host: string;
  token?: string;
  viewToken?: string;
  /** Further names that the server may be reached by. */
  allowHost?: string[];
}

export type WithRole = { Variables: { role: 'operator' | 'viewer' } };

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  const family = isIP(host);
  return family === 0 ? host.toLowerCase() === 'localhost' : LOOPBACK.check(host, family === 6 ? 'ipv6' : 'ipv4');
}

/** Throws InputError for a setup that would let strangers in. */
export function checkAccess({ host, token, viewToken }: Access): void {
  if (token === undefined && !isLoopback(host)) {
    throw new InputError(`--host ${host} can be reached from other machines, so it needs --token (or SORTIE_TOKEN)`);
  }
  if (token === undefined && viewToken !== undefined) {
    throw new InputError('--view-token needs --token too: without it, anyone could command');
  }
  if (token !== undefined && token === viewToken) throw new InputError('--view-token must differ from --token');
  for (const [option, value] of Object.entries({ '--token': token, '--view-token': viewToken })) {
    if (value !== undefined && !(value.length >= MIN_TOKEN_LENGTH && /^[!-~]+$/.test(value))) {
      throw new InputError(`${option} needs at least ${MIN_TOKEN_LENGTH} ASCII characters, without spaces`);
    }
  }
}

/** A name that an outsider could point at this machine is foreign; an address cannot be re-pointed. */
function isOwnName(name: string, { host, allowHost = [] }: Access): boolean {
  const among = (names: string[]) => names.some((own) => own.toLowerCase() === name);
  if (isLoopback(name) || among(allowHost)) return true;
  return !isLoopback(host) && (isIP(name) !== 0 || among([host, hostname(), `${hostname()}.local`]));
}

/** Keeps other web sites, open in the operator's browser, from reaching the server: by name or by script. */
export function ownSiteOnly(access: Access): MiddlewareHandler {
  return (c, next) => {
    const host = (c.req.header('host') ?? '').toLowerCase();
    const name = host.replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1');
    if (!isOwnName(name, access)) {
      throw new HTTPException(403, { message: 'foreign Host header; if the name is yours, pass it to --allow-host' });
    }
    const origin = c.req.header('origin');
    const foreignOrigin = origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`;
    // Images and scripts are fetched without an Origin. A link to the page itself is welcome.
    const foreignFetch = /^(cross|same)-site$/.test(c.req.header('sec-fetch-site') ?? '') && c.req.path !== '/';
    if (foreignOrigin || foreignFetch) throw new HTTPException(403, { message: 'foreign Origin' });
    return next();
  };
}

function matches(given: string, token: string | undefined): boolean {
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return token !== undefined && timingSafeEqual(digest(given), digest(token));
}

export function authenticate({ token, viewToken }: Access): MiddlewareHandler<WithRole> {
  return (c, next) => {
    const given = /^Bearer +(.+)$/i.exec(c.req.header('authorization') ?? '')?.[1] ?? '';
    if (token === undefined || matches(given, token)) c.set('role', 'operator');
    else if (matches(given, viewToken)) c.set('role', 'viewer');
    else {
      c.header('www-authenticate', 'Bearer');
      throw new HTTPException(401, { message: given ? 'wrong token' : 'this console needs a token' });
    }
    return next();
  };
}
