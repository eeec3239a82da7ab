import { basename } from 'node:path';
import { InputError } from '../input/errors.ts';
import { withJournal } from '../journal/reader.ts';
import { type Html, html, legend, PALETTE, page } from './html.ts';
import { curves } from './report/curves.ts';
import { alerts, artifacts, incidents, operatorActions } from './report/lists.ts';
import { mapFigure } from './report/map-figure.ts';
import { MissionRecord } from './report/record.ts';
import { damageWarning, source } from './report/source.ts';
import { stretches } from './report/stretches.ts';
import { milestones, outcomes, overview, verdict } from './report/tables.ts';

async function readRecords(paths: string[]): Promise<MissionRecord[]> {
  if (paths.length > PALETTE.length) {
    throw new InputError(
      `a report compares up to ${PALETTE.length} journals, not ${paths.length}. For more, see "sortie study".`,
    );
  }
  const namesDiffer = new Set(paths.map((path) => basename(path))).size === paths.length;
  const records: MissionRecord[] = [];
  for (const [i, path] of paths.entries()) {
    const label = namesDiffer ? basename(path) : path;
    records.push(await withJournal(path, (journal) => new MissionRecord(journal, label, PALETTE[i])));
  }
  return records;
}

/** One self-contained page on a mission, or on several side by side. */
export async function renderReport(paths: string[]): Promise<string> {
  const records = await readRecords(paths);
  const several = records.length > 1;
  const title = several ? `${records.length} missions compared` : `Mission report: ${records[0].started.settings.name}`;
  const forEach = (section: (record: MissionRecord) => Html | null) =>
    several
      ? html`<div class="columns">${records.map((record) => html`<div><h3>${record.label}</h3>${section(record)}</div>`)}</div>`
      : section(records[0]);
  return page(
    title,
    html`<h1>${title}</h1>
${records.map(damageWarning)}
${forEach(verdict)}
<div class="${several ? '' : 'columns'}">
<div><h2>Summary</h2>${overview(records)}</div>
<div><h2>Map and path</h2>${forEach(mapFigure)}</div>
</div>
<h2>Progress</h2>
${several && legend(records)}
${curves(records)}
<h2>What each α bought</h2>
${forEach(stretches)}
${records.some((record) => record.artifacts.length > 0) && html`<h2>Artifacts</h2>${forEach(artifacts)}`}
<div class="columns">
<div><h2>Time to coverage</h2>${milestones(records)}</div>
<div><h2>Outcomes</h2>${outcomes(records)}</div>
</div>
<h2>Operator actions</h2>
${forEach(operatorActions)}
<h2>Alerts</h2>
${forEach(alerts)}
<h2>Incidents</h2>
${forEach(incidents)}
${source(records)}`,
  );
}
