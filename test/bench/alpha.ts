// What α changes on a three-valued map. Prints the table in docs/method.md. An argument sets the number of seeds.
import { MILESTONES } from '../../src/runner/summary.ts';
import { mean } from '../../src/study/statistics.ts';
import { ALPHA_ENDS, contrastAlpha, willowMission } from '../support/alpha-contrast.ts';
import { hasShared } from '../support/shared.ts';

const TARGET_SHARE = 0.2;
const seeds = Number(process.argv[2] ?? 3);
if (!hasShared) process.exit(0);

const ends = [];
for (const [alpha, otherAlpha] of [ALPHA_ENDS, ALPHA_ENDS.toReversed()]) {
  const runs = [];
  for (let seed = 1; seed <= seeds; seed++) {
    console.error(`α = ${alpha}, seed ${seed}`);
    runs.push(
      await contrastAlpha(willowMission(['duration=2h', `seed=${seed}`, `entropy.alpha=${alpha}`]), otherAlpha),
    );
  }
  ends.push(runs);
}

const total = (runs, key) => runs.reduce((sum, run) => sum + run[key], 0);
const share = (runs) => total(runs, 'different') / total(runs, 'decisions');

/** The mean and the range over the seeds, with any that missed counted beside them. */
const spread =
  (pick, unit, scale = 1, decimals = 0) =>
  (runs) => {
    const values = runs.map(pick).filter((value) => value !== null && value !== undefined);
    if (values.length === 0) return 'not reached';
    const [centre, least, most] = [mean(values), Math.min(...values), Math.max(...values)].map((value) =>
      (value * scale).toFixed(decimals),
    );
    const missed = values.length < runs.length ? `; ${runs.length - values.length} missed` : '';
    return `${centre}${unit} (${least} to ${most}${missed})`;
  };

const rows = [
  [
    'Decisions in which the other α chooses another goal',
    (runs) => `${(100 * share(runs)).toFixed(0)}% of ${total(runs, 'decisions')}`,
  ],
  ...MILESTONES.map((mark) => [
    `Time to ${mark}% coverage`,
    spread((run) => run.summary.milestones[mark]?.timeS, ' s'),
  ]),
  ...MILESTONES.map((mark) => [
    `Distance to ${mark}% coverage`,
    spread((run) => run.summary.milestones[mark]?.distanceM, ' m'),
  ]),
  ['Mapped floor well seen, at 95% coverage', spread((run) => run.wellSeenAt95, '%', 100, 1)],
  ['Mapped floor well seen, at the end', spread((run) => run.wellSeenAtEnd, '%', 100, 1)],
  ['Coverage at the end', spread((run) => run.summary.coverage, '%', 100, 1)],
  ['Time to the end', spread((run) => run.summary.durationS, ' s')],
  ['Distance to the end', spread((run) => run.summary.distanceM, ' m')],
];

console.log(`| Mean (range) of ${seeds} seeds | ${ALPHA_ENDS.map((alpha) => `α = ${alpha}`).join(' | ')} |`);
console.log('| --- | --- | --- |');
for (const [label, cell] of rows) console.log(`| ${label} | ${ends.map(cell).join(' | ')} |`);

const met = ends.every((runs) => share(runs) >= TARGET_SHARE);
console.log(`\nEnd reasons: ${ends.map((runs) => runs.map(({ summary }) => summary.endReason).join(', ')).join('; ')}`);
console.log(`Another goal in at least a fifth of the decisions, at both ends: ${met ? 'met' : 'MISSED'}`);
process.exitCode = met ? 0 : 1;
