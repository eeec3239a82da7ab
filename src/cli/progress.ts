import { endDetail, endSentence, percent, robotSentence } from '../audit/end-words.ts';
import { clock, counted } from '../audit/words.ts';
import { describeEntropy } from '../entropy/entropy.ts';
import { printable } from '../input/text.ts';
import type { Alert } from '../mission/status.ts';
import type { RadioReport } from '../radio/radio-report.ts';
import type { MissionRun } from '../runner/mission-run.ts';
import { MILESTONES, type Summary } from '../runner/summary.ts';

const TERMINAL_REFRESH_MS = 250;
const LOG_REFRESH_MS = 10_000;
const CLEAR_LINE = '\r\u001b[K';

function mapped({ coverage, areaM2 }: Pick<Summary, 'coverage' | 'areaM2'>): string {
  const area = `${areaM2.toFixed(0)} m²`;
  return coverage === null ? area : `${percent(coverage)}, ${area}`;
}

function progressLine({ status, summary }: MissionRun): string {
  const why = status.link.up ? status.missing.join(', ') : status.link.detail;
  return [
    `${clock(status.timeS)} / ${clock(status.durationS)}`,
    status.phase + (why ? ` (${why})` : '') + (status.goal?.cancelUnconfirmed ? ' CANCEL UNCONFIRMED' : ''),
    ...status.alerts.map(({ kind }) => `ALERT ${kind}`),
    ...(status.battery ? [`battery ${Math.round(100 * status.battery.charge)}%`] : []),
    mapped(summary),
    `${status.distanceM.toFixed(0)} m`,
    `${status.decisions} decisions`,
    describeEntropy(status.entropy),
  ].join(' · ');
}

/** One line that rewrites itself on a terminal, and a line now and then in a log. Returns what stops it. */
export function showLine(text: () => string): () => void {
  const { stderr } = process;
  const write = () => {
    const line = printable(text());
    stderr.write(stderr.isTTY ? CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1) : `${line}\n`);
  };
  const timer = setInterval(write, stderr.isTTY ? TERMINAL_REFRESH_MS : LOG_REFRESH_MS);
  return () => {
    clearInterval(timer);
    if (stderr.isTTY) stderr.write(CLEAR_LINE);
  };
}

export function showProgress(run: MissionRun): () => void {
  return showLine(() => progressLine(run));
}

/** Says each alert as it is raised and cleared, and a cancel that gets no answer. Returns what stops it. */
export function showAlerts(run: MissionRun, prefix = ''): () => void {
  const { stderr } = process;
  const say = (timeS: number, text: string) =>
    stderr.write(`${stderr.isTTY ? CLEAR_LINE : ''}${clock(timeS)} ${printable(prefix + text)}\n`);
  const raised = ({ cause, advice }: Pick<Alert, 'cause' | 'advice'>) => `ALERT: ${cause} ${advice}`;
  for (const alert of run.status.alerts) say(alert.sinceS, raised(alert));
  const subscription = run.event$.subscribe((event) => {
    if (event.type === 'alert.raised') say(event.timeS, raised(event));
    if (event.type === 'alert.cleared') say(event.timeS, `Alert cleared: ${event.kind}`);
    if (event.type === 'cancel.unconfirmed') {
      const leave =
        run.status.phase === 'stopping' ? ' To leave without waiting: Ctrl-C twice, or "sortie ctl stop --force".' : '';
      say(event.timeS, `The cancel is not confirmed: the robot may still be driving. Still trying.${leave}`);
    }
  });
  return () => subscription.unsubscribe();
}

function describeRadio(radio: RadioReport): string {
  const { complete, lastHeardS, artifacts, inReach, bytes } = radio;
  const heard = lastHeardS === null ? 'never heard the robot' : `last heard at ${clock(lastHeardS)}`;
  const link = `in reach ${Math.round(100 * inReach)}% of the time, ${(bytes / 1e6).toFixed(1)} MB`;
  return `${complete ? 'the whole journal' : heard}; ${mapped(radio)}, ${counted(artifacts, 'artifact')}; ${link}`;
}

/** Rows without a text are left out. */
export function describeRows(rows: readonly [name: string, text: string | null | undefined][]): string {
  return rows.flatMap(([name, text]) => (text ? [printable(`${name.padEnd(10)} ${text}`)] : [])).join('\n');
}

export function describeSummary(
  summary: Summary & { cancelUnconfirmed: boolean; journal?: string; radio?: RadioReport },
): string {
  const { endReason: reason, endDetail: detail } = summary;
  const outcomes = Object.entries(summary.outcomes).map(([status, count]) => `${count} ${status}`);
  const marks = MILESTONES.flatMap((mark) => {
    const at = summary.milestones[mark];
    return at ? [`${mark}% at ${clock(at.timeS)} (${at.distanceM.toFixed(0)} m)`] : [];
  });
  return describeRows([
    ['Mission', summary.name],
    ['Ended', reason && `${endSentence({ reason }, summary)} ${endDetail({ detail })}`.trim()],
    ['Robot', robotSentence(summary)],
    ['Driven', `${summary.distanceM.toFixed(0)} m in ${clock(summary.durationS)}`],
    ['Mapped', mapped(summary)],
    ['Reached', marks.join(', ')],
    ['Decisions', `${summary.decisions}; goals: ${outcomes.join(', ') || 'none'}`],
    ['At base', summary.radio && describeRadio(summary.radio)],
    ['Copy', summary.radio?.events ? summary.radio.copy : null],
    ['Journal', summary.journal],
    ['Head', summary.head],
  ]);
}
