import { useContext, useState } from 'preact/hooks';
import { clock } from '../../../audit/words.ts';
import { messageOf } from '../../../input/errors.ts';
import type { OutboxLine, RobotReport } from '../../base/protocol.ts';
import { outboxText } from '../../base/wording.ts';
import { requestJson } from '../api.ts';
import { ShownRobot } from './use-roster.ts';

const MOST_OVER_MAP = 4;
const TONES = { waiting: 'warning', delivered: 'good', withdrawn: 'neutral', refused: 'danger', expired: 'danger' };

/** How long a command stays over the map. */
function shownForS({ status, warnings, recalled }: OutboxLine): number {
  if (status === 'waiting') return Number.POSITIVE_INFINITY;
  return status === 'withdrawn' || (status === 'delivered' && !warnings && !recalled) ? 8 : 30;
}

export function Line({ line, withAge, withName }: { line: OutboxLine; withAge?: boolean; withName?: boolean }) {
  const [failure, setFailure] = useState('');
  const withdraw = () =>
    requestJson(`/robots/${encodeURIComponent(line.robot)}/withdraw`, { body: { n: line.n } }).catch((error) =>
      setFailure(messageOf(error)),
    );
  const waits = line.status === 'waiting';
  return (
    <li class={`alert outgoing ${TONES[line.status]}`} data-status={line.status}>
      <span class="grows" title={outboxText(line)}>
        {withName && <b>{line.robot} </b>}
        {outboxText(line)}
        {failure && line.status !== 'withdrawn' && ` (not withdrawn: ${failure})`}
      </span>
      {withAge && <small>{clock(Math.max(0, line.ageS))} ago</small>}
      {waits && !line.recalled && (
        <button type="button" onClick={withdraw}>
          Withdraw
        </button>
      )}
    </li>
  );
}

export function OutboxList({ robot }: { robot: RobotReport }) {
  return (
    <ol class="outbox" aria-label="Outbox">
      {robot.outbox.toReversed().map((line) => (
        <Line key={line.n} line={line} withAge />
      ))}
      {robot.outbox.length === 0 && <li class="faint">No commands yet.</li>}
    </ol>
  );
}

/** The commands that wait, and those that have just been settled. */
export function OutboxNotices() {
  const lines = useContext(ShownRobot)?.outbox.filter((line) => line.ageS < shownForS(line)) ?? [];
  if (lines.length === 0) return null;
  return (
    <ol class="outbox-notices" aria-label="Commands" aria-live="polite">
      {lines.length > MOST_OVER_MAP && <li class="alert">{lines.length - MOST_OVER_MAP} more in the outbox</li>}
      {lines.slice(-MOST_OVER_MAP).map((line) => (
        <Line key={line.n} line={line} />
      ))}
    </ol>
  );
}
