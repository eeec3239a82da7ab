import { InputError } from '../input/errors.ts';
import { quoted } from '../input/text.ts';
import { ROBOT_NAME, ROBOT_NAME_RULE } from '../settings/member-settings.ts';

const MOST_ROBOTS = 32;

export interface RobotAddress {
  name: string;
  url: URL;
  token?: string;
}

function parseRobot(text: string, usualToken?: string): RobotAddress {
  const [, name, address] = /^([^=/:]*)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InputError('--robot takes NAME=URL, such as red=http://10.0.0.5:8420');
  if (!ROBOT_NAME.test(name)) throw new InputError(`--robot: the name ${quoted(name)} ${ROBOT_NAME_RULE}`);
  const written = address.includes('://') ? address : `http://${address}`;
  const url = URL.canParse(written) ? new URL(written) : null;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search) {
    throw new InputError(
      `--robot ${name}: give the address of its console, such as http://10.0.0.5:8420, or that with #token=SECRET`,
    );
  }
  const token = new URLSearchParams(url.hash.slice(1)).get('token') ?? usualToken;
  if (token && !/^[!-~]+$/.test(token))
    throw new InputError(`--robot ${name}: a token has only ASCII characters, and no spaces`);
  return { name, url: new URL(url.pathname.replace(/\/?$/, '/').replace(/^\/+/, '/'), url.origin), token };
}

/** Errors never repeat an address, which may hold a token. */
export function parseRobots(texts: string[], usualToken?: string): RobotAddress[] {
  if (texts.length > MOST_ROBOTS) throw new InputError(`a base follows at most ${MOST_ROBOTS} robots`);
  const robots = texts.map((text) => parseRobot(text, usualToken));
  robots.forEach(({ name, url }, index) => {
    // Some file systems do not tell cases apart.
    const twin = robots
      .slice(0, index)
      .find((other) => other.name.toLowerCase() === name.toLowerCase() || other.url.href === url.href);
    if (twin)
      throw new InputError(
        `--robot: ${twin.name} and ${name} have the same ${twin.url.href === url.href ? 'address' : 'name'}`,
      );
  });
  return robots;
}
