import { PRODUCT_VERSION } from '../../input/package.ts';
import { type Html, html } from '../html.ts';
import type { MissionRecord } from './record.ts';

export function damageWarning({ label, chainBreak }: MissionRecord): Html | null {
  return (
    chainBreak &&
    html`<p class="warning">${label} is damaged at event ${chainBreak.seq}: ${chainBreak.what}. Do not rely on its figures.</p>`
  );
}

export function source(records: MissionRecord[]): Html {
  return html`<h2>Source</h2>
<p class="note">Written by Sortie ${PRODUCT_VERSION}. To check a journal against this page: <code>sortie verify DB --head HASH</code></p>
${records.map(({ label, head }) => html`<p class="note">${label}: <code>${head}</code></p>`)}`;
}
