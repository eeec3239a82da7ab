import { expect, test } from 'vitest';
import { scratchDir } from '../support/cli.ts';
import { runFaultyMissions } from './support/fault-simulation.ts';

test('150 seeded missions keep every rule, through link and navigator faults', { timeout: 900_000 }, async () => {
  const { ends, outcomes } = await runFaultyMissions(1, 150, scratchDir());

  // The rules are asserted in each mission. This shows that the faults reached every kind of end.
  expect(Object.keys(ends)).toEqual(expect.arrayContaining(['explored', 'operator-stop', 'fault']));
  expect(Object.keys(outcomes)).toEqual(
    expect.arrayContaining(['succeeded', 'cancelled', 'rejected', 'lost', 'unconfirmed']),
  );
});
