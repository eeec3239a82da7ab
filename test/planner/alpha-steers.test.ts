import { describe, expect, test } from 'vitest';
import { contrastAlpha, willowMission } from '../support/alpha-contrast.ts';
import { hasShared } from '../support/shared.ts';

describe.skipIf(!hasShared)('on the three-valued Willow map, α = 0.5 and α = 5', () => {
  test('choose differently in at least a fifth of the decisions', async () => {
    const { decisions, different } = await contrastAlpha(willowMission(['duration=4m', 'entropy.alpha=0.5']), 5);
    expect(decisions).toBeGreaterThan(20);
    expect(different / decisions).toBeGreaterThanOrEqual(0.2);
  });

  test('choose alike without the confidence layer', async () => {
    const mission = willowMission(['duration=1m', 'entropy.alpha=0.5', 'confidence=off']);
    const { decisions, different } = await contrastAlpha(mission, 5);
    expect(decisions).toBeGreaterThan(5);
    expect(different).toBe(0);
  });
});
