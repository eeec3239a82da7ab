import type * as Plot from '@observablehq/plot';
import { type Content, type Html, html, PALETTE } from '../../audit/html.ts';

export const PLOT_WIDTH = 530;
export const [MEAN_COLOUR, MEDIAN_COLOUR] = PALETTE;

const CHARACTER_WIDTH = 6.8;

/** A chart with one labelled row a cohort, numbered from the top. */
export function rowLayout(rows: readonly { label: string }[], rowHeight: number): Plot.PlotOptions {
  return {
    width: PLOT_WIDTH,
    height: rows.length * rowHeight + 48,
    marginTop: 8,
    marginBottom: 40,
    marginLeft: 16 + CHARACTER_WIDTH * Math.max(...rows.map(({ label }) => label.length)),
    y: {
      domain: [rows.length - 0.5, -0.5],
      ticks: rows.map((_, row) => row),
      tickFormat: (row: number) => rows[row].label,
      tickSize: 0,
      label: null,
    },
  };
}

export function figure(caption: string, content: Content): Html {
  return html`<figure><figcaption>${caption}</figcaption>${content}</figure>`;
}

export function columns(figures: readonly Html[]): Html {
  return html`<div class="columns">${figures}</div>`;
}

export function folded(title: string, content: Content): Html {
  return html`<details><summary>${title}</summary>${content}</details>`;
}
