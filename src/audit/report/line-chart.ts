import * as Plot from '@observablehq/plot';
import { type Html, html, plot } from '../html.ts';

const MAX_POINTS = 600;

/** As many points as a chart can show, the last among them. */
export function thinned<Point>(points: readonly Point[]): Point[] {
  const stride = Math.ceil(points.length / MAX_POINTS);
  return points.filter((_, i) => i % stride === 0 || i === points.length - 1);
}

/** A figure half a report wide, whose axes begin at zero. */
export function lineChart(title: string, x: Plot.ScaleOptions, y: Plot.ScaleOptions, marks: Plot.Markish[]): Html {
  const svg = plot({
    width: 520,
    height: 290,
    marginLeft: 62,
    marginTop: 28,
    marginBottom: 38,
    x: { ...x, zero: true },
    y: { ...y, zero: true, nice: true, grid: true },
    marks: [Plot.ruleY([0]), marks],
  });
  return html`<figure><figcaption>${title}</figcaption>${svg}</figure>`;
}
