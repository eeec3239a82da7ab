import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/input/package.ts';
import { rosSchema } from '../../src/settings/ros-settings.ts';

test('docs/robots.md lists every ros key, with its default', () => {
  const page = readFileSync(packagePath('docs/robots.md'), 'utf8');
  const table = page.slice(page.indexOf('## Keys'), page.indexOf('## Coming from'));
  const rows = [...table.matchAll(/^\| `([\w.]+)` \| (?:`(.*?)` )?\|/gm)].map(([, key, fallback]) => [
    key,
    fallback ?? '',
  ]);

  const { timeouts, ...defaults } = rosSchema.parse({});
  const keys = Object.keys(rosSchema.shape).filter((key) => key !== 'timeouts');
  expect(rows).toEqual([
    ...keys.map((key) => [key, String(defaults[key] ?? '')]),
    ...Object.entries(timeouts).map(([key, seconds]) => [`timeouts.${key}`, String(seconds)]),
  ]);
});

test.each([1, '1', 'ROS 1', 'ros1'])('version %j is ROS 1', (version) => {
  expect(rosSchema.parse({ version }).version).toBe('ros1');
});

test.each([{ url: 'http://robot:9090' }, { url: 'robot:9090' }, { mapTopic: 'my map' }, { version: 3 }])(
  '%j is refused',
  (ros) => {
    expect(rosSchema.safeParse(ros).success).toBe(false);
  },
);
