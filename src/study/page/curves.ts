import * as Plot from '@observablehq/plot';
import { type Html, html, legend, plot } from '../../audit/html.ts';
import { describeEntropy, type EntropySpec, entropy, prelecWeight } from '../../entropy/entropy.ts';
import { columns, figure, PLOT_WIDTH } from './layout.ts';

const PROBABILITIES = Array.from({ length: 201 }, (_, i) => i / 200);

/** Blue below 1 and orange above, as lighter shades the nearer to 1; Shannon is black. */
function colourOf(parameter: number, all: readonly number[]): string {
  if (parameter === 1) return '#000000';
  const side = all.filter((other) => other !== 1 && other < 1 === parameter < 1);
  const nearer = side.filter((other) => Math.abs(Math.log(other)) < Math.abs(Math.log(parameter))).length;
  return `hsl(${parameter < 1 ? 205 : 26} 90% ${Math.round(70 - (45 * nearer) / Math.max(1, side.length - 1))}%)`;
}

function parameterOf(spec: EntropySpec): number {
  if (spec.family === 'shannon') return 1;
  return spec.family === 'behavioral' ? spec.alpha : spec.gamma;
}

function chart(caption: string, label: string, specs: EntropySpec[], curve: (p: number, spec: EntropySpec) => number) {
  const sorted = [...specs, { family: 'shannon' } as const].sort((a, b) => parameterOf(a) - parameterOf(b));
  const parameters = sorted.map(parameterOf);
  const lines = sorted.map((spec) => ({
    spec,
    label: describeEntropy(spec),
    colour: colourOf(parameterOf(spec), parameters),
  }));
  const drawing = plot({
    width: PLOT_WIDTH,
    height: 330,
    marginTop: 28,
    marginBottom: 40,
    x: { label: 'probability p' },
    y: { label, grid: true },
    marks: lines.map(({ spec, colour }) =>
      Plot.line(PROBABILITIES, { x: (p) => p, y: (p) => curve(p, spec), stroke: colour, strokeWidth: 1.8 }),
    ),
  });
  return figure(caption, html`${drawing}${legend(lines)}`);
}

/** Prelec's weighting and the entropy of one cell, for each entropy of a study, beside Shannon's. */
export function curves(specs: readonly EntropySpec[]): Html {
  const distinct = [...new Map(specs.map((spec) => [describeEntropy(spec), spec])).values()];
  const [behavioral, renyi] = ['behavioral', 'renyi'].map((name) => distinct.filter(({ family }) => family === name));
  const twoOutcomes = (p: number, spec: EntropySpec) => entropy([p, 1 - p], spec);
  return columns([
    chart("Prelec's weighting, for two outcomes", 'weight w(p)', behavioral, (p, spec) =>
      prelecWeight(p, parameterOf(spec)),
    ),
    chart('Behavioral entropy of two outcomes', 'nats', behavioral, twoOutcomes),
    ...(renyi.length > 0 ? [chart('Rényi entropy of two outcomes', 'nats', renyi, twoOutcomes)] : []),
  ]);
}
