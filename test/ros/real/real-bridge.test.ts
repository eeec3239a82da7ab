import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { filter, firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { verifyJournal } from '../../../src/audit/verify.ts';
import { cellAt, cellCentre } from '../../../src/grid/grid.ts';
import { startMission } from '../../../src/runner/launch.ts';
import { settingsSchema } from '../../../src/settings/settings.ts';
import { sweepableCells } from '../../../src/sim/floor.ts';
import { loadWorld } from '../../../src/sim/world.ts';
import { scratchDir } from '../../support/cli.ts';

// Opt-in: this drives whatever robot is behind the bridge. docs/robots.md says how to run it.
const { SORTIE_BRIDGE_URL: url, SORTIE_BRIDGE_MAP: mapPath, SORTIE_BRIDGE_PID_FILE: pidFile } = process.env;
const FREEZE_MS = 12_000;
const TEST_MS = 3_600_000;

/** The share of the world's sweepable floor that the mission's map shows as free. */
function coverageOf({ known, status }, settings) {
  const world = loadWorld({ ...settings, sim: { map: mapPath, start: [status.home.x, status.home.y] } });
  const sweepable = [...sweepableCells(world.grid, world.start, settings).entries()].filter(([, is]) => is);
  const seen = sweepable.filter(([cell]) => known.grid.cells[cellAt(known.grid, cellCentre(world.grid, cell))] === 0);
  return seen.length / sweepable.length;
}

async function interruptInMidGoal(run, signal: 'SIGKILL' | 'SIGSTOP') {
  const next = (wanted) => firstValueFrom(run.event$.pipe(filter(wanted)));
  const fromM = run.status.distanceM;
  await next(() => run.status.distanceM > fromM + 2 && run.status.goal?.cancelling === null);
  const pid = Number(readFileSync(pidFile, 'utf8'));
  const lost = next(({ type, up }) => type === 'link' && !up);
  process.kill(pid, signal);
  if (signal === 'SIGSTOP') await sleep(FREEZE_MS).then(() => process.kill(pid, 'SIGCONT'));
  await lost;
  await next(({ type, up }) => type === 'link' && up);
}

test.skipIf(!url)(
  'explores through a real bridge, which is killed and frozen in mid-goal',
  { timeout: TEST_MS },
  async () => {
    expect(mapPath, "SORTIE_BRIDGE_MAP must name the robot's world").toBeDefined();
    const settings = settingsSchema.parse({ duration: '30m', robot: { radius: 0.25, speed: 0.7 }, ros: { url } });
    const journalPath = join(scratchDir(), 'real.db');
    const run = startMission(settings, { journalPath });
    onTestFinished(() => run.close());
    const events = [];
    run.event$.subscribe((event) => events.push(event));

    if (pidFile) {
      await interruptInMidGoal(run, 'SIGKILL');
      await interruptInMidGoal(run, 'SIGSTOP');
    }
    const { endReason, endDetail, home, outcomes, durationS, distanceM } = await run.finished;
    const coverage = coverageOf(run.fold, settings);
    const outages = events
      .filter(({ type, up }) => type === 'link' && !up)
      .map(({ timeS, detail }) => `${timeS} ${detail}`);
    console.log({ endReason, endDetail, home, outcomes, durationS, distanceM, coverage, outages });

    expect(['explored', 'negligible-gain', 'unreachable']).toContain(endReason);
    expect(coverage).toBeGreaterThanOrEqual(0.95);
    const idsOf = (type) => events.filter((event) => event.type === type).map(({ goalId }) => goalId);
    expect(idsOf('outcome').sort()).toEqual(idsOf('goal').sort());
    expect((await verifyJournal(journalPath)).mismatch).toBeNull();
  },
);
