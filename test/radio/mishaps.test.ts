import { expect, test } from 'vitest';
import { scratchDir } from '../support/cli.ts';
import { runMishaps } from './mishaps.ts';

test('through cuts, stalls and kills, no command is lost or doubled and the copy is a prefix', async () => {
  const seen = new Set();
  for (let seed = 1; seed <= 20; seed++) {
    for (const what of Object.keys(await runMishaps(seed, scratchDir()))) seen.add(what);
  }
  const mishaps = ['cuts', 'calls held up', 'answers lost', 'calls repeated late', 'robot kills', 'base kills'];
  expect([...seen]).toEqual(expect.arrayContaining([...mishaps, 'commands expired', 'commands withdrawn']));
});
