import { describeEntropy } from '../../entropy/entropy.ts';
import { type Html, html, table } from '../html.ts';
import { clock, duration } from '../words.ts';
import type { MissionRecord } from './record.ts';

/** What each stretch of one α bought: a row from each change of entropy to the next. */
export function stretches(record: MissionRecord): Html {
  const changes = record
    .all('command')
    .flatMap(({ timeS, seq, command }) =>
      command.name === 'entropy' ? [{ timeS, seq, entropy: command.entropy }] : [],
    );
  const starts = [{ timeS: 0, seq: 0, entropy: record.started.settings.entropy }, ...changes].filter(
    ({ entropy }, i, all) => i === 0 || describeEntropy(entropy) !== describeEntropy(all[i - 1].entropy),
  );
  const ticks = record.all('tick');
  const searches = record.started.settings.search !== undefined;
  const found = record.artifacts.filter(({ verdict }) => verdict !== 'rejected');

  const rows = starts.map((from, i) => {
    const until = starts.at(i + 1) ?? { timeS: record.summary.durationS, seq: Infinity };
    const [first, last] = [from, until].map(({ seq }) => ticks.findLast((tick) => tick.seq < seq));
    const minutes = (until.timeS - from.timeS) / 60;
    const gained = (measure: 'areaM2' | 'searchedM2') => {
      const areaM2 = (last?.[measure] ?? 0) - (first?.[measure] ?? 0);
      return `${Math.round(areaM2)} m²${minutes > 0 ? ` (${Math.round(areaM2 / minutes)} a minute)` : ''}`;
    };
    return [
      describeEntropy(from.entropy),
      clock(from.timeS),
      duration(Math.round(until.timeS - from.timeS)),
      gained('areaM2'),
      ...(searches ? [gained('searchedM2')] : []),
      found.filter(({ foundSeq }) => foundSeq > from.seq && foundSeq < until.seq).length,
    ];
  });
  return html`${table(['Entropy', 'From', 'For', 'Mapped', ...(searches ? ['Searched'] : []), 'Artifacts'], rows)}
${rows.length > 1 && html`<p class="note">New ground grows scarce as a mission goes on, so a later stretch maps less at any α.</p>`}`;
}
