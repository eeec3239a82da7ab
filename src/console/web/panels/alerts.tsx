import { place } from '../../../audit/words.ts';
import type { MissionStatus } from '../../../mission/status.ts';
import { CANCEL_UNCONFIRMED, cancelIsUnconfirmed, endText } from '../../wording.ts';
import type { Send } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';
import type { Connection } from '../use-view.ts';

/** What needs the operator's eye, gravest first. */
export function Alerts({
  status,
  connection,
  send,
}: {
  status: MissionStatus;
  connection: Connection;
  send: Send | null;
}) {
  const { link, proposal, end, phase } = status;
  const approve = () => proposal && send?.({ name: 'approve', decision: proposal.decision }, 'Approve');
  useKeys({ y: approve });

  return (
    <>
      {connection.state === 'lost' && (
        <p class={`alert ${end ? '' : 'danger'}`} role="alert">
          No connection to Sortie since {connection.since.toLocaleTimeString()}.{' '}
          {end ? 'The mission is over.' : 'What you see is old. Trying again…'}
        </p>
      )}
      {cancelIsUnconfirmed(status) && (
        <p class="alert danger" role="alert">
          {CANCEL_UNCONFIRMED}
        </p>
      )}
      {!link.up && !end && phase !== 'waiting' && (
        <p class="alert danger" role="alert">
          The link to the robot is down{link.detail && ` (${link.detail})`}.
          {status.goal && ' It may still be driving to its goal.'}
        </p>
      )}
      {phase === 'waiting' && (
        <p class="alert warning" role="status">
          Waiting for the robot's {status.missing.join(' and ') || 'data'}
          {!link.up && link.detail && ` (${link.detail})`}.
        </p>
      )}
      {proposal && (
        <div class="alert warning" role="status">
          The goal at {place(proposal)} awaits approval.
          {send && (
            <button type="button" class="primary" title="Key: Y" onClick={approve}>
              Approve
            </button>
          )}
        </div>
      )}
      {end && (
        <p class={`alert ${end.reason === 'fault' ? 'danger' : ''}`} role="status">
          {endText(end)}
        </p>
      )}
    </>
  );
}
