import { describe, expect, it } from 'vitest';
import { whatIf } from '../../src/audit/whatif.ts';
import { place } from '../../src/audit/words.ts';
import { hasBrowser } from '../support/browser.ts';
import { scratchDir } from '../support/cli.ts';
import { button, expectReading, mapIsShown, useBrowser } from './page.ts';
import { eventually, journalEvents, liveMission, recordMission, serveReplay } from './support.ts';

const open = useBrowser();

describe.skipIf(!hasBrowser)('the replay', () => {
  it('scrubs, steps, links, plays, explains and asks what if', async () => {
    const path = await recordMission(scratchDir());
    const decisions = journalEvents(path, ['decision']);
    const maps = journalEvents(path, ['map']);
    const { url } = await serveReplay(path);
    const page = await open(url);
    const showsMapOf = (happened) => page.waitForSelector(`.map[data-map-seq="${maps.findLast(happened).seq}"]`);
    const showsDecision = ({ n }) => page.locator('caption', { hasText: `Decision ${n} at` }).waitFor();

    await expectReading(page, 'State').toBe('Ended');
    expect(await button(page, 'Stop').count()).toBe(0);
    await page.locator('.marks .failure[title="0:20 Link down: radio"]').click();
    await expectReading(page, 'State').toBe('Link lost');
    await page.locator('.marks .command').click();
    await expectReading(page, 'Entropy in force').toBe('Behavioral α = 5');

    await page.getByLabel('Mission time').fill('30');
    await expectReading(page, 'Entropy in force').toBe('Behavioral α = 2');
    await showsMapOf(({ timeS }) => timeS <= 30);
    const next = decisions.findIndex(({ timeS }) => timeS > 30);
    await button(page, 'Next decision').click();
    await showsDecision(decisions[next]);
    for (const key of ['ArrowRight', 'ArrowRight', 'ArrowLeft']) await page.keyboard.press(key);
    const stepped = decisions[next + 1];
    await eventually(() => page.url()).toBe(`${url}#seq=${stepped.seq}`);

    await page.reload();
    await showsDecision(stepped);
    await showsMapOf(({ seq }) => seq <= stepped.seq);
    await page.getByRole('tab', { name: 'Why' }).click();
    await page.getByText(`Decision ${stepped.n} was made at`).waitFor();
    await page
      .getByText(`${place(stepped.candidates[stepped.chosen])}: gain`)
      .first()
      .waitFor();

    const picture = () => page.evaluate(() => document.querySelector('.map canvas').toDataURL());
    const plain = await picture();
    await page.keyboard.press('e');
    await page.getByText('Certain to uncertain').waitFor();
    await mapIsShown(page);
    await eventually(picture).not.toBe(plain);
    await page.keyboard.press('e');

    const expected = await whatIf(path, { family: 'behavioral', alpha: 0.2 });
    const changed = expected.results.find((result) => result.changed);
    await page.getByRole('textbox', { name: 'α' }).fill('0.2');
    await page.getByRole('tab', { name: 'What if' }).click();
    await button(page, 'Rank every decision again with Behavioral α = 0.2').click();
    await expectReading(page, 'What-if result').toContain(
      `changes ${expected.changed} of ${decisions.length} decisions`,
    );
    await page.getByText('not on a new trajectory').waitFor();
    await button(page, `Show decision ${changed.n}`).click();
    await expectReading(page, 'What-if here').toBe(`Here α = 0.2 would go to ${place(changed.alternative)}.`);
    expect(await page.locator('.marks .changed').count()).toBeGreaterThan(0);

    await page.goto(`${url}#t=100`);
    await expectReading(page, 'Moment').toMatch(/^1:40/);
    await page.getByLabel('Speed').fill('37.5');
    await button(page, 'Play').click();
    await expectReading(page, 'State').toBe('Ended');
    await button(page, 'Play').waitFor();
  });

  it('keeps up with a running mission', async () => {
    const { run, journalPath } = await liveMission();
    const page = await open((await serveReplay(journalPath)).url);
    await expectReading(page, 'State').toBe('Navigating');
    await run.command({ name: 'stop' }, 'library');
    await expectReading(page, 'State').toBe('Ended');
  });
});
