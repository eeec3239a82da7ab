import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { verifyJournal } from '../../src/audit/verify.ts';
import { readMapFile } from '../../src/grid/map-file.ts';
import { runTrial } from '../../src/runner/trial.ts';
import { missionSchema } from '../../src/settings/settings.ts';
import { scratchDir } from '../support/cli.ts';
import { hasShared, sharedMaps } from '../support/shared.ts';
import { leastClearanceM } from '../support/worlds.ts';

/** The larger maps take minutes in all, so they run on request. */
const SMALL = ['tb3_world', 'aws_small_house', 'aws_bookstore', 'willow'];
const maps = sharedMaps().filter(({ name, start }) => start && (process.env.SORTIE_ALL_MAPS || SMALL.includes(name)));

describe.skipIf(!hasShared).each(['graded', 'trinary'])('with the %s mapper', (mapper) => {
  test.each(maps)(
    'a mission covers $name, ends by itself, touches no wall, and verifies',
    { timeout: 900_000 },
    async ({ name, path, start }) => {
      const radius = name === 'tb3_world' ? 0.1 : 0.2;
      const settings = missionSchema.parse({ duration: '2h', robot: { radius }, sim: { map: path, start, mapper } });
      const [journalPath, poses] = [join(scratchDir(), 'mission.db'), []];
      const summary = await runTrial(settings, {
        journalPath,
        onEvent: (event) => event.type === 'pose' && poses.push(event),
      });
      expect(summary.coverage).toBeGreaterThanOrEqual(0.95);
      expect(['explored', 'negligible-gain', 'unreachable']).toContain(summary.endReason);
      expect(summary.home).toBe('reached');
      expect(leastClearanceM(readMapFile(path).grid, poses)).toBeGreaterThan(radius - 0.001);
      expect(await verifyJournal(journalPath, { threads: 1 })).toMatchObject({
        ok: true,
        recomputed: summary.decisions,
      });
    },
  );
});
