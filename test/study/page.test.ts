import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { studyPage } from '../../src/study/page/study-page.ts';
import { violinOutline } from '../../src/study/page/violins.ts';
import { runJob } from '../../src/study/run-job.ts';
import { SMALL_POC, studyOf } from './support.ts';

async function pageOf(study, trials = study.trials) {
  const results = new Map();
  for (const { n, setting, variant } of trials) results.set(n, await runJob(setting.job(variant)));
  const markup = studyPage(study, results);
  return { markup, document: parseHTML(markup).document };
}

test('a violin spans its values and is widest where they gather', () => {
  const outline = violinOutline([0, 30, 31, 31, 32, 31, 30, 32, 93]);
  expect([outline[0].value, outline.at(-1).value]).toEqual([0, 93]);
  expect(outline.find(({ width }) => width === 1).value).toBe(30);
  expect(violinOutline([5, 5])).toEqual([]);
});

test('the page draws the groups, the differences, the misses and the curves', async () => {
  const { markup, document } = await pageOf(studyOf(SMALL_POC));
  const figures = [...document.querySelectorAll('figure')];
  expect(figures[0].querySelectorAll('[aria-label="area"] path')).toHaveLength(2);
  expect(figures[0].textContent).toContain('Behavioral α > 1');
  for (const text of ['4 pairs', '4/4 missed', 'r = 1.5, σ = 2', "Prelec's weighting", 'entropy of two outcomes']) {
    expect(figures.some((figure) => figure.querySelector('svg') && figure.textContent.includes(text))).toBe(true);
  }
  expect(document.querySelector('.warning')).toBeNull();
  expect(markup).not.toMatch(/NaN|undefined/);
});

test("an unfinished study's page says so, and the user's name for it stays text", async () => {
  const study = studyOf(`name: <script>x</script>${SMALL_POC}`);
  const { markup, document } = await pageOf(study, study.trials.slice(0, 2));
  expect(document.querySelector('.warning').textContent).toBe('Only 2 of the 16 trials have finished.');
  expect(document.querySelector('h1').textContent).toBe('<script>x</script>');
  expect(document.querySelector('script')).toBeNull();
  expect(markup).not.toMatch(/NaN|undefined/);
});
