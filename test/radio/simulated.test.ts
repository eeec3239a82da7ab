import { join } from 'node:path';
import { filter, firstValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { verifyJournal } from '../../src/audit/verify.ts';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { resumeWithRadio, startWithRadio } from '../../src/radio/launch.ts';
import { missionFromKeys } from '../../src/settings/mission-file.ts';
import { radioReach } from '../../src/sim/radio.ts';
import { missionTrial } from '../../src/study/mission-trial.ts';
import { journalEvents } from '../console/support.ts';
import { scratchDir } from '../support/cli.ts';
import { worldOf } from '../support/worlds.ts';

/** A tunnel that goes 20 m east, and comes back 3 m further north. */
const HAIRPIN = worldOf(
  [
    [1, 1, 22, 2],
    [21, 1, 2, 5],
    [1, 4, 22, 2],
  ],
  [2, 2],
);

function settingsIn(dir, keys = {}, kbps = 100) {
  const map = join(dir, 'hairpin.yaml');
  writeMapFiles(HAIRPIN.grid, map);
  const sim = { map, start: [2, 2], radio: { range: 10, kbps }, artifacts: [{ kind: 'drill', at: [12, 5] }] };
  return missionFromKeys({
    duration: 400,
    robot: { radius: 0.2 },
    sensor: { range: 4, beams: 90 },
    search: { range: 2 },
    sim,
    ...keys,
  });
}

async function explore(keys?, kbps?) {
  const dir = scratchDir();
  const journalPath = join(dir, 'robot.db');
  const launched = startWithRadio(settingsIn(dir, keys, kbps), { speed: 'max', journalPath });
  const summary = await launched.finished;
  await launched.close();
  return { summary, events: journalEvents(journalPath) };
}

describe('sim.radio', () => {
  it('reaches along the floor, and not through rock', () => {
    const reaches = radioReach(HAIRPIN, { range: 10 });
    const points = [
      [11.5, 2],
      [12.5, 2],
      [2, 5],
      [-50, 2],
    ];
    expect(points.map(([x, y]) => reaches({ x, y }))).toEqual([true, false, false, false]);
    expect(radioReach(HAIRPIN, { range: 45 })({ x: 2, y: 5 })).toBe(true);
  });

  it('leaves the base with only a part, which verifies, when the robot ends out of reach', async () => {
    const { summary } = await explore({ returnHome: false });
    expect(summary).toMatchObject({ artifacts: { found: 1 }, radio: { artifacts: 0, complete: false } });
    expect(summary.radio.coverage).toBeGreaterThan(0.1);
    expect(summary.radio.coverage).toBeLessThan(0.5);
    expect(await verifyJournal(summary.radio.copy, { threads: 1 })).toMatchObject({
      ok: true,
      events: summary.radio.events,
    });
  });

  it('brings an artifact back when told to report it, the same way each time', async () => {
    const keys = { returnHome: false, radio: { reportArtifacts: true } };
    const [first, second] = [await explore(keys), await explore(keys)];
    expect(first.summary.radio.artifacts).toBe(1);
    expect(first.events.find(({ type }) => type === 'errand')).toMatchObject({ why: 'artifact' });
    expect(second.events.slice(1)).toEqual(first.events.slice(1));
  });

  it('copies the whole journal once the robot is home, and takes longer at a lower bit rate', async () => {
    const [fast, slow] = [await explore(), await explore({}, 10)];
    for (const { summary } of [fast, slow]) {
      expect(await verifyJournal(summary.radio.copy, { head: summary.head, threads: 1 })).toMatchObject({ ok: true });
    }
    expect(slow.summary.radio.catchUpS).toBeGreaterThan(fast.summary.radio.catchUpS + 10);
  });

  it('goes on with the same copy after a resume', async () => {
    const dir = scratchDir();
    const journalPath = join(dir, 'robot.db');
    const first = startWithRadio(settingsIn(dir), { speed: 'max', journalPath });
    await firstValueFrom(first.run.event$.pipe(filter(({ timeS }) => timeS > 25)));
    await first.close();
    const second = resumeWithRadio(journalPath, { speed: 'max' });
    const { radio, head } = await second.finished;
    await second.close();
    expect((await first.finished).radio).toMatchObject({ copy: radio.copy, complete: false });
    expect(await verifyJournal(radio.copy, { head, threads: 1 })).toMatchObject({ ok: true });
  });

  it("gives a study's trial, which keeps no journal, the base's figures", async () => {
    const figures = await missionTrial(settingsIn(scratchDir()), { stopEarly: false });
    expect(figures).toMatchObject({ base_artifacts: 1, base_coverage: figures.coverage });
  });
});
