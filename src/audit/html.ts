import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';

/** Markup that is safe to put in a page as it is. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | null | undefined | false | readonly Content[];

/** Okabe and Ito's palette, which people with any common colour blindness can tell apart. */
export const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#999999'];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  if (content === null || content === undefined || content === false) return '';
  return String(content).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template whose values are escaped, unless they are `Html` already. Lists are joined; null and false vanish. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(strings.reduce((markup, text, i) => markup + markupOf(values[i - 1]) + text));
}

export function table(headings: readonly Content[], rows: readonly (readonly Content[])[]): Html {
  return html`<div class="scroll"><table>
<thead><tr>${headings.map((heading) => html`<th>${heading}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>\n`)}</tbody>
</table></div>`;
}

/** Draws an Observable Plot as inline SVG. */
export function plot(options: Plot.PlotOptions): Html {
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  return new Html(Plot.plot({ document, style: { fontSize: '12px' }, ...options }).outerHTML);
}

/** A key to a chart's colours. */
export function legend(entries: readonly { label: string; colour: string }[]): Html {
  const items = entries.map(({ label, colour }) => html`<span><i style="background:${colour}"></i>${label}</span>`);
  return html`<p class="legend">${items}</p>`;
}

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff; max-width: 1100px; margin: 2rem auto; padding: 0 1rem; }
h1, h2, h3 { line-height: 1.2; overflow-wrap: anywhere; }
h2 { margin-top: 2.2rem; padding-bottom: .3rem; border-bottom: 1px solid #d5d9de; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem 1.2rem .3rem 0; border-bottom: 1px solid #e6e9ec; text-align: left; vertical-align: top; }
th { border-bottom-color: #8b939c; }
svg { max-width: 100%; height: auto; }
figure { margin: 1rem 0; break-inside: avoid; }
figcaption { font-weight: 600; }
code { font-size: .85em; overflow-wrap: anywhere; }
.scroll { overflow-x: auto; }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: 0 2rem; }
.note { color: #565e67; }
.warning { padding: .6rem 1rem; border-left: 4px solid #d55e00; background: #fdf1e7; }
.legend { display: flex; flex-wrap: wrap; gap: .2rem 1.1rem; margin: .4rem 0; font-size: 13px; }
.legend i { display: inline-block; width: .8em; height: .8em; margin-right: .4em; border-radius: 2px; }`;

/** A whole page that needs no other file. Its policy lets it run no script and fetch nothing. */
export function page(title: string, body: Content): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
${body}
</body>
</html>
`.markup;
}
