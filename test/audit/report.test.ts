import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { PNG } from 'pngjs';
import { afterAll, describe, expect, it } from 'vitest';
import { knownRect } from '../../src/audit/known-rect.ts';
import { mapImage } from '../../src/audit/report/map-image.ts';
import { renderReport } from '../../src/audit/report.ts';
import { unknownGrid } from '../../src/grid/grid.ts';
import { forge, tamper } from '../journal/support.ts';
import { scratchDir, sortie } from '../support/cli.ts';
import { SAMPLE_NOTE, sampleJournal } from './sample-mission.ts';

const sample = await sampleJournal();
afterAll(sample.remove);
const forged = (edit) => forge(sample.journal, join(scratchDir(), 'other.db'), edit);

function read(page) {
  const { document } = parseHTML(page);
  const rows = [...document.querySelectorAll('tr')].map((row) => [...row.children].map((cell) => cell.textContent));
  return { document, rows, row: (label) => rows.find(([first]) => first === label)?.slice(1) };
}

describe('the report', () => {
  it("is one page with the mission's figures, in which its text stays text", async () => {
    const out = join(scratchDir(), 'report.html');
    expect((await sortie(['report', sample.path, '--out', out])).status).toBe(0);
    const page = readFileSync(out, 'utf8');
    const { document, row, rows } = read(page);
    expect(document.querySelector('h1').textContent).toBe('Mission report: sample <mission>');
    expect(row('Distance')).toEqual([`${sample.summary.distanceM.toFixed(1)} m`]);
    expect(row('all')).toEqual([`${sample.all('goal').length}`]);
    expect(rows.flat()).toContain(`note: ${SAMPLE_NOTE}`);
    expect(rows.flat().join()).toContain('resumed at');
    expect(document.querySelector('p b').textContent).toMatch(/^Mapped [\d.]+%.*; the operator ended the mission\.$/);
    const stretches = [2, 0.5, 3].map((alpha) => row(`Behavioral α = ${alpha}`));
    expect(stretches.map(([from, , , artifacts]) => [from, artifacts])).toEqual([
      ['0:00', '0'],
      ['0:04', '1'],
      ['0:30', '0'],
    ]);
    expect(stretches[1][1]).toBe('26 s');
    const mappedM2 = stretches.reduce((sum, [, , mapped]) => sum + Number.parseInt(mapped, 10), 0);
    expect(mappedM2).toBeCloseTo(sample.summary.areaM2, -0.5);
    expect(row('1').slice(0, 1)).toEqual([SAMPLE_NOTE]);
    expect(document.querySelectorAll('figure svg')).toHaveLength(4);
    expect(document.querySelector('polyline').getAttribute('points').split(' ')).toHaveLength(
      sample.all('pose').length,
    );
    expect(document.querySelectorAll('polygon')).toHaveLength(2);
    expect(document.querySelectorAll('script, link, img, .warning')).toHaveLength(0);
    expect(page).not.toMatch(/(href|src)="(?!data:)|NaN|undefined/);
    expect((await sortie(['report', sample.path, '--out', out])).stderr).toMatch(/already exists/);
  });

  it('compares missions, by area where one has no ground truth', async () => {
    const thirdGoalFails = (event) => (event.goalId === 3 && event.type === 'cancel' ? [] : event);
    const real = forged((event) => {
      if (event.type === 'tick') return { ...event, truth: undefined, areaM2: Math.min(event.timeS, 20), distanceM: 7 };
      return event.type === 'outcome' && event.goalId === 3 ? { ...event, status: 'aborted' } : thirdGoalFails(event);
    });
    const { document, row, rows } = read(await renderReport([sample.path, real]));
    expect(row('75%')).toEqual([expect.not.stringContaining('*'), '0:15, after 7 m *']);
    expect(row('aborted')).toEqual(['0', '1']);
    expect(rows.flat().join()).toMatch(/goal 3 at \(.*\) aborted/);
    expect(document.querySelector('figcaption').textContent).toBe('Area mapped over time');
    expect(document.querySelectorAll('image')).toHaveLength(2);
  });

  it('copes with a mission that never got going', async () => {
    const page = await renderReport([forged((event) => (event.seq === 1 ? event : []))]);
    expect(page).toContain('No map was recorded.');
    expect(page).not.toMatch(/NaN|undefined/);
  });

  it('warns of a broken chain', async () => {
    const path = forged((event) => event);
    tamper(path, 'UPDATE events SET time_s = 0 WHERE seq = 40');
    expect(read(await renderReport([path])).document.querySelector('.warning').textContent).toMatch(
      /damaged at event 40/,
    );
  });

  it('draws the known part of a large map north up, and keeps a thin wall', () => {
    const grid = unknownGrid({ width: 3000, height: 100, resolutionM: 0.05, origin: { x: 0, y: 0, yaw: 0 } });
    for (let row = 10; row < 50; row++) grid.cells.fill(row === 49 ? 100 : 0, row * 3000 + 100, row * 3000 + 2900);
    const rect = knownRect(grid);
    expect(rect).toEqual({ col: 100, row: 10, width: 2800, height: 40 });
    const { width, height, data } = PNG.sync.read(Buffer.from(mapImage(grid, rect).split(',')[1], 'base64'));
    expect([width, height, data[0], data.at(-4)]).toEqual([1400, 20, 25, 255]);
  });
});
