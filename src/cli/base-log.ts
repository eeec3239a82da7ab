import { describeArtifact } from '../audit/words.ts';
import { robotReport } from '../console/base/report.ts';
import { outboxText, pictureText } from '../console/base/wording.ts';
import { printable } from '../input/text.ts';
import type { Follower } from '../radio/follower.ts';

/** What is so of a robot now, each under a name that lasts as long as it does. */
function facts(follower: Follower): Map<string, string> {
  const report = robotReport(follower);
  const { inContact, problem, heard, copy, outbox } = report;
  const all = new Map<string, string>();
  if (problem) all.set(problem, problem);
  if (copy.complete) all.set('complete', 'the mission has ended, and its copy is whole');
  else if (inContact) all.set('up', 'in contact');
  else all.set('down', `no contact with ${report.address}. ${pictureText(report)}`);
  for (const { kind, sinceS, cause, advice } of heard?.alerts ?? [])
    all.set(`${kind} ${sinceS}`, `ALERT: ${cause} ${advice}`);
  for (const artifact of follower.holdings.hearsay.artifacts)
    all.set(`artifact ${artifact.id}`, describeArtifact(artifact));
  for (const line of outbox) all.set(`${line.n} ${line.status}`, `command ${outboxText(line)}`);
  return all;
}

/** Says on standard error what has changed after each call. */
export function narrate(follower: Follower): void {
  let said = new Map<string, string>();
  follower.called$.subscribe(() => {
    const now = facts(follower);
    const time = new Date().toTimeString().slice(0, 8);
    for (const [key, text] of now) if (!said.has(key)) console.error(printable(`${time} ${follower.name}: ${text}`));
    said = now;
  });
}
