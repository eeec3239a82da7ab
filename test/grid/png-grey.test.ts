import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { decodePng } from '../../src/grid/image/png.ts';
import { Random } from '../../src/grid/random.ts';

test.each([0, 1, 2, 3, 4])('a grey PNG with row filter %i gives back its pixels', (filterType) => {
  const random = new Random(filterType);
  const data = Buffer.from(Array.from({ length: 37 * 23 }, () => random.below(256)));
  const options = { filterType, colorType: 0, inputColorType: 0, inputHasAlpha: false };
  const { levels, white } = decodePng(PNG.sync.write({ width: 37, height: 23, data }, options));
  expect([...levels].map((level) => (level * 255) / white)).toEqual([...data]);
});
