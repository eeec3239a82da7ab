import { type Html, html, legend, page, table } from '../../audit/html.ts';
import { describeEntropy } from '../../entropy/entropy.ts';
import { PRODUCT_VERSION } from '../../input/package.ts';
import { allCohorts, baselineOf, type Cohort, eachVariant, paperGroups } from '../cohorts.ts';
import { compare, conditionsOf } from '../comparison.ts';
import { quantile } from '../statistics.ts';
import { describeRadio } from '../teams.ts';
import type { Measure, Results, Study } from '../types.ts';
import { curves } from './curves.ts';
import { comparisonTable, differences } from './differences.ts';
import { columns, figure, folded, MEAN_COLOUR, MEDIAN_COLOUR } from './layout.ts';
import { violins } from './violins.ts';

const MAX_CONDITIONS_DRAWN = 48;
const PERCENT = { scale: 100, decimals: 1, unit: '%' };
const FINALS = [
  { column: 'entropy_removed', heading: 'Entropy removed at the end', ...PERCENT },
  { column: 'searched', heading: 'Floor searched', ...PERCENT },
  { column: 'artifacts_found', heading: 'Artifacts found', scale: 1, decimals: 0, unit: '' },
];

/** The paper's groups, unless they would only repeat the variants or leave out a variant that is not `besides`. */
function leadingCohorts({ variants }: Study): Cohort[] {
  const groups = paperGroups(variants);
  const grouped = new Set(groups.flatMap(({ members }) => members));
  const useful = groups.some(({ members }) => members.length > 1);
  return useful && variants.every((variant) => variant.besides || grouped.has(variant))
    ? groups
    : eachVariant(variants);
}

function endings(study: Study, results: Results): Html {
  const [first = {}] = results.values();
  const finals = FINALS.filter(({ column }) => column in first);
  const rows = eachVariant(study.variants).map(({ label, members }) => {
    const figures = study.trials
      .filter(({ variant }) => variant === members[0])
      .map(({ n }) => results.get(n))
      .filter((row) => row !== undefined);
    const reasons = figures.map((row) => row.end_reason);
    const counts = [...new Set(reasons)].map((reason) => `${reasons.filter((r) => r === reason).length} ${reason}`);
    const spans = finals.map(({ column, scale, decimals, unit }) => {
      const values = figures.map((row) => scale * Number(row[column]));
      const [least, median, most] = [0, 0.5, 1].map((share) => quantile(values, share).toFixed(decimals));
      return figures.length > 0 ? `${least} to ${most}${unit}, median ${median}${unit}` : '–';
    });
    return [label, figures.length, counts.join(', '), ...spans];
  });
  return table(['', 'Trials', 'How they ended', ...finals.map(({ heading }) => heading)], rows);
}

function teamsSection({ variants }: Study): Html | false {
  const teams = [...new Set(variants.flatMap(({ team }) => team ?? []))];
  const rows = teams.map((team) => {
    const own = variants.filter((variant) => variant.team === team);
    const shared = new Set(own.map(({ entropy }) => describeEntropy(entropy)));
    const [fallback] = shared.size === 1 ? shared : ["each of the study's"];
    const entropies = team.robots.map(({ entropy }) => (entropy ? describeEntropy(entropy) : fallback));
    const listed = new Set(entropies).size === 1 ? entropies[0] : entropies.join('; ');
    return [team.name, team.robots.length, listed, describeRadio(team) ?? 'perfect, unless the world has one'];
  });
  return teams.length > 0 && table(['Team', 'Robots', 'Their entropies', 'Radio'], rows);
}

function topicSection(study: Study, results: Results, measures: Measure[], id: string): Html {
  const { topic, limit, unit, isYield } = measures[0];
  const figures = (cohorts: Cohort[], draw: typeof violins) =>
    measures.map((measure) =>
      figure(
        isYield ? measure.mark : `To ${measure.mark}`,
        draw(compare(study, results, measure, cohorts), measure.unit),
      ),
    );
  const [leading, all] = [leadingCohorts(study), allCohorts(study.variants)];
  const grouped = leading.some(({ members }) => members.length > 1);
  const misses =
    limit === undefined
      ? 'Trials that missed a mark are counted beside their violin; its shape and its pairs cover the others.'
      : `Trials that missed a mark are counted beside their violin, and charged the limit of ${limit} ${unit}.`;
  return html`<h2 id="${id}">${topic}</h2>
<p class="note">${isYield ? 'More is better.' : `Less is better. ${misses}`}</p>
${legend([
  { label: 'mean', colour: MEAN_COLOUR },
  { label: 'median', colour: MEDIAN_COLOUR },
])}
${columns(figures(leading, violins))}
${grouped && folded('A violin for each entropy', columns(figures(eachVariant(study.variants), violins)))}
<h3>Paired differences from ${baselineOf(study.variants).label}</h3>
${columns(figures(all, differences))}
${folded('The figures as tables', figures(all, comparisonTable))}`;
}

function conditionsSection(study: Study, results: Results): Html {
  const { headline } = study;
  const [conditions, cohorts] = [conditionsOf(study), leadingCohorts(study)];
  const panels = conditions
    .slice(0, MAX_CONDITIONS_DRAWN)
    .map((condition) => ({ condition, comparisons: compare(study, results, headline, cohorts, condition) }));
  const figures = (draw: typeof violins) =>
    columns(panels.map(({ condition, comparisons }) => figure(condition, draw(comparisons, headline.unit))));
  return html`<h2 id="conditions">Each condition</h2>
<p class="note">${headline.isYield ? headline.mark : `The cost of ${headline.mark}`}, in ${panels.length} of ${conditions.length} conditions.
summary.csv has every measure in every condition.</p>
${figures(violins)}
${folded('Paired differences', figures(differences))}`;
}

/** The whole study as one page that needs no other file. */
export function studyPage(study: Study, results: Results): string {
  const topics = [...new Set(study.measures.map(({ topic }) => topic))];
  const manyConditions = conditionsOf(study).length > 1;
  const ofTopic = (topic: string) => study.measures.filter((measure) => measure.topic === topic);
  const besides = eachVariant(study.variants.filter((variant) => variant.besides)).map(({ label }) => label);
  const unfinished = html`<p class="warning">Only ${results.size} of the ${study.trials.length} trials have finished.</p>`;
  return page(
    study.name,
    html`<h1>${study.name}</h1>
${results.size < study.trials.length && unfinished}
<p>${study.trials.length} trials: each of ${study.variants.length} variants in each of ${study.settings.length} settings.
Variants share a setting's world, start and random numbers, so they are compared in pairs. Intervals are 95% t
intervals over the settings, with no correction for the number of comparisons; a dot is solid where its interval
excludes zero.</p>
${teamsSection(study)}
${besides.length > 0 && html`<p>In no group, and shown under Endings and with each entropy: ${besides.join('; ')}.</p>`}
<p>${topics.map((topic, i) => html`<a href="#topic-${i}">${topic}</a> · `)}
${manyConditions && html`<a href="#conditions">Each condition</a> · `}
<a href="#endings">Endings</a> · <a href="#curves">The entropies</a></p>
${topics.map((topic, i) => topicSection(study, results, ofTopic(topic), `topic-${i}`))}
${manyConditions && conditionsSection(study, results)}
<h2 id="endings">Endings</h2>
${endings(study, results)}
<h2 id="curves">The entropies</h2>
${curves(study.variants.flatMap(({ entropy, team }) => team?.robots.map((own) => own.entropy ?? entropy) ?? entropy))}
<p class="note">Sortie ${PRODUCT_VERSION}. Study <code>${study.digest.slice(0, 12)}</code>.</p>`,
  );
}
