import { PAGE_HEADER, SOURCE_HEADER } from '../protocol.ts';
import { fromAddress, setInAddress } from './address.ts';

const TOKEN_KEY = 'sortie-token';
const PAGE_ID = Math.random().toString(36).slice(2);

/** The server answered, and said no. Any other failure leaves open whether the request arrived. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

let scope = '';

/** At a base, requests are about this robot from now on, unless their path begins with a slash. */
export function chooseRobot(name: string): void {
  scope = `/robots/${encodeURIComponent(name)}`;
}

/** As `chooseRobot`, for the page of the whole team. */
export function chooseTeam(): void {
  scope = '/team';
}

export function rememberToken(token: string): void {
  sessionStorage.setItem(TOKEN_KEY, token);
}

function token(): string | null {
  const linked = fromAddress('token');
  if (linked !== null) {
    rememberToken(linked);
    // Off the screen, and out of any link copied from here.
    setInAddress('token', null);
  }
  const remembered = sessionStorage.getItem(TOKEN_KEY);
  // A mistyped token with characters that no header can carry counts as none.
  return remembered && /^[!-~]+$/.test(remembered) ? remembered : null;
}

export async function request(path: string, options: { body?: unknown; signal?: AbortSignal } = {}): Promise<Response> {
  const bearer = token();
  const response = await fetch(path.startsWith('/') ? `api${path}` : `api${scope}/${path}`, {
    signal: options.signal,
    ...(options.body !== undefined && { method: 'POST', body: JSON.stringify(options.body) }),
    headers: {
      'content-type': 'application/json',
      [SOURCE_HEADER]: 'console',
      [PAGE_HEADER]: PAGE_ID,
      ...(bearer && { authorization: `Bearer ${bearer}` }),
    },
  });
  if (response.status >= 400) throw new Refusal(response.status, (await response.json()).error);
  return response;
}

export async function requestJson<Answer>(...args: Parameters<typeof request>): Promise<Answer> {
  return (await request(...args)).json();
}
