import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { JournalReader } from '../../src/journal/reader.ts';
import { isInput } from '../../src/mission/events.ts';
import { MissionFold } from '../../src/mission/fold.ts';
import { perceivedGrid } from '../../src/planner/confidence.ts';
import { plannerSettings } from '../../src/settings/settings.ts';
import { scratchDir } from '../support/cli.ts';
import { call, eventually, fetchMap, liveMission, recordMission, serveReplay } from './support.ts';

describe('replay', () => {
  it('shows each moment as a fold from the start gives it, in any order, and writes nothing', async () => {
    const path = await recordMission(scratchDir());
    const before = { files: readdirSync(dirname(path)), bytes: readFileSync(path) };
    const { url, close } = await serveReplay(path);

    const journal = JournalReader.open(path);
    const fold = new MissionFold();
    const expected = [];
    let inCommit = [];
    for (const { event, map } of journal.replay()) {
      fold.apply(event, map);
      // A moment includes what was concluded from its event.
      if (isInput(event)) inCommit = [];
      for (const moment of inCommit) moment.status = fold.status;
      if (!fold.known || ![0, 1, 2].includes(event.seq % 200)) continue;
      const [grid, perceived] = structuredClone([
        fold.known.grid,
        perceivedGrid(fold.known, plannerSettings(fold.settings)),
      ]);
      expected.push({ seq: event.seq, status: fold.status, decision: fold.lastDecision, grid, perceived });
      inCommit.push(expected.at(-1));
    }
    journal.close();
    expect(expected.length).toBeGreaterThan(12);

    const sameCells = (a, b) => Buffer.from(a.cells.buffer).equals(Buffer.from(b.cells.buffer));
    for (const { grid, perceived, ...moment } of expected.toReversed()) {
      expect((await call(url, `moment?seq=${moment.seq}`)).body).toMatchObject(JSON.parse(JSON.stringify(moment)));
      const served = await fetchMap(url, `?seq=${moment.seq}`);
      expect([served.width, served.origin, sameCells(served, grid)]).toEqual([grid.width, grid.origin, true]);
    }
    for (const { seq, perceived } of [expected[6], expected[0], expected[9]]) {
      expect(sameCells(await fetchMap(url, `?layer=perceived&seq=${seq}`), perceived)).toBe(true);
    }

    const alphaAt = async (timeS) => (await call(url, `moment?timeS=${timeS}`)).body.status.entropy.alpha;
    expect([await alphaAt(39.9), await alphaAt(40)]).toEqual([2, 5]);
    expect((await call(url, 'moment?timeS=99999')).body.status.phase).toBe('ended');
    expect((await call(url, 'moment?seq=1')).body).toMatchObject({ mapSeq: null, decision: null });
    expect((await call(url, 'commands', { name: 'stop' })).status).toBe(403);
    await close();
    expect(readdirSync(dirname(path))).toEqual(before.files);
    expect(readFileSync(path).equals(before.bytes)).toBe(true);
  });

  it('follows a mission that is still running, to its end', async () => {
    const { run, journalPath } = await liveMission();
    const { url } = await serveReplay(journalPath);
    await eventually(async () => (await call(url, 'status')).body.decisions).toBeGreaterThan(1);
    await run.command({ name: 'stop' }, 'library');
    await run.finished;
    expect((await call(url, 'status')).body).toMatchObject({ ...run.status, mode: 'replay' });
  });
});
