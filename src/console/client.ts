import { InputError, messageOf } from '../input/errors.ts';
import { consoleUrl } from './address.ts';
import { PAGE_HEADER, SOURCE_HEADER } from './protocol.ts';

const ANSWER_WITHIN_MS = 15_000;

export interface Target {
  host: string;
  port: number;
  token?: string;
  /** At a base: which robot. */
  robot?: string;
  /** With an id, the caller counts as an open page until it posts to `leave`. */
  page?: string;
}

/** One call to a console's API: a POST if there is a body. Throws InputError for a request that was malformed. */
export async function callConsole<Answer>(
  { host, port, token, page, robot }: Target,
  path: string,
  body?: unknown,
): Promise<Answer> {
  const url = consoleUrl(host, port);
  if (!URL.canParse(url)) throw new InputError(`--host takes a name or an address, not ${JSON.stringify(host)}`);
  if (token && !/^[!-~]+$/.test(token)) throw new InputError('a token has only ASCII characters, and no spaces');
  const scope = robot === undefined || path === 'leave' ? '' : `robots/${encodeURIComponent(robot)}/`;
  let response: Response;
  try {
    response = await fetch(`${url}api/${scope}${path}`, {
      ...(body !== undefined && { method: 'POST', body: JSON.stringify(body) }),
      headers: {
        'content-type': 'application/json',
        [SOURCE_HEADER]: 'ctl',
        ...(page && { [PAGE_HEADER]: page }),
        ...(token && { authorization: `Bearer ${token}` }),
      },
      redirect: 'error',
      signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
    });
  } catch (error) {
    const { cause = error } = error as Error;
    if ((cause as NodeJS.ErrnoException).code === 'ECONNREFUSED') {
      throw new Error(`no mission answers at ${url}. Is one running, without --headless, on that --port?`);
    }
    const doubt = path.endsWith('commands') ? ' The command may or may not have arrived.' : '';
    throw new Error(`no answer from ${url}: ${messageOf(cause)}.${doubt}`);
  }

  const answer = await response.json().catch(() => null);
  const refusal = (answer as { error?: unknown } | null)?.error;
  if (response.ok && answer !== null) return answer as Answer;
  if (typeof refusal !== 'string') throw new Error(`what answers at ${url} is not a Sortie console`);
  if (response.status === 400 || response.status === 413) throw new InputError(refusal);
  throw new Error(`refused: ${refusal}${response.status === 401 ? '; pass --token or set SORTIE_TOKEN' : ''}`);
}
