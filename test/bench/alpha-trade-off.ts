// Mapping against searching, on the KTH floors and Willow.
import { writeFileSync } from 'node:fs';
import * as Plot from '@observablehq/plot';
import { PALETTE, plot } from '../../src/audit/html.ts';
import { geometricMeanInterval, mean, meanInterval } from '../../src/study/statistics.ts';
import { KTH, PUBLIC_MAPS, percent, printTable, printTargets, timeToCover, withInterval } from './trials.ts';

const LIMIT_S = 14_400;
const truthAt = ({ seconds }, timeS) => seconds.findLast((second) => second.timeS <= timeS);

function draw(points, path) {
  const at = { x: (point) => point.mapped.mean, y: (point) => point.searched.mean };
  const range = (axis, measure) => ({
    [`${axis}1`]: (point) => point[measure].low,
    [`${axis}2`]: (point) => point[measure].high,
    stroke: '#999',
  });
  const chart = plot({
    width: 560,
    height: 340,
    inset: 24,
    marginBottom: 40,
    style: { fontSize: '12px', background: 'white', color: 'black' },
    x: { label: 'Share of the floor mapped, when α = 5 has mapped 90%', grid: true },
    y: { label: 'Share of the mapped floor searched', grid: true },
    marks: [
      Plot.ruleY(points, { y: at.y, ...range('x', 'mapped') }),
      Plot.ruleX(points, { x: at.x, ...range('y', 'searched') }),
      Plot.line(points, { ...at, stroke: PALETTE[0], marker: 'circle' }),
      Plot.text(points, { ...at, text: ({ alpha }) => `α = ${alpha}`, dx: 6, dy: -9, textAnchor: 'start' }),
    ],
  });
  writeFileSync(path, `${chart.markup.replace('<svg ', '<svg xmlns="http://www.w3.org/2000/svg" ')}\n`);
}

export async function tradeOff(trials, { alphas, search, plotPath }) {
  const cases = trials.cases([...KTH, ...PUBLIC_MAPS.filter(({ name }) => name === 'willow')]);
  if (cases.length === 0) return;
  const [lowest, highest] = [alphas[0], alphas.at(-1)];
  const keysFor = (alpha) => ({ entropy: { alpha }, search, duration: LIMIT_S, returnHome: false });
  // The two ends run until they finish, and the others until the moment of comparison.
  const sets = await Promise.all(
    cases.map(async (trial) => {
      const fastest = await trials.run(trial, keysFor(highest));
      const timeS = timeToCover(fastest, 0.9) ?? fastest.summary.durationS;
      const runs = await Promise.all(
        alphas.map((alpha) => trials.run(trial, keysFor(alpha), [lowest, highest].includes(alpha) ? {} : { timeS })),
      );
      return { runs, truths: runs.map((run) => truthAt(run, timeS)) };
    }),
  );
  const points = alphas.map((alpha, i) => ({
    alpha,
    mapped: meanInterval(sets.map(({ truths }) => truths[i].coverage)),
    searched: meanInterval(sets.map(({ truths }) => truths[i].searchedOfMapped)),
    lead: geometricMeanInterval(sets.map(({ truths }) => truths.at(-1).coverage / truths[i].coverage)),
  }));
  printTable([
    ['α', 'Floor mapped', 'Of that, searched', `α = ${highest} has mapped, times as much`],
    ...points.map(({ alpha, mapped, searched, lead }) => [
      alpha,
      withInterval(mapped, 3),
      withInterval(searched, 3),
      withInterval(lead),
    ]),
  ]);
  const [thorough, quick] = [0, -1].map((end) => sets.map(({ runs }) => runs.at(end).summary));
  const searched = (summaries) => summaries.map((summary) => summary.searched);
  const sooner = geometricMeanInterval(quick.map(({ durationS }, i) => durationS / thorough[i].durationS));
  console.log(
    `Left to finish, in ${cases.length} runs, α = ${lowest} searched ${percent(mean(searched(thorough)))} of the floor (at least ${percent(Math.min(...searched(thorough)))}). ` +
      `α = ${highest} searched ${percent(mean(searched(quick)))}, and ended in ${withInterval(sooner)} of the time.\n`,
  );
  const rises = (pick) => points.every((point, i) => i === 0 || pick(point) > pick(points[i - 1]));
  printTargets({
    'the lowest α has searched 0.85 of what it has mapped': points[0].searched.mean >= 0.85,
    'the highest has mapped 1.3 times as much': points[0].lead.mean >= 1.3,
    'both measures move one way': rises(({ mapped }) => mapped.mean) && rises((point) => -point.searched.mean),
    'left to finish, the lowest searches 97%': mean(searched(thorough)) >= 0.97,
    'and the highest ends in 0.6 of its time': sooner.mean <= 0.6,
  });
  draw(points, plotPath);
}
