import { place } from '../../../audit/words.ts';
import type { MissionStatus } from '../../../mission/status.ts';
import type { Send } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';

/** The goal that waits for approval, and the operator's own that waits to be sent. */
export function WaitingGoals({
  status: { proposal, queued, phase },
  send,
}: {
  status: MissionStatus;
  send: Send | null;
}) {
  const approve = () => proposal && send?.({ name: 'approve', decision: proposal.decision }, 'Approve');
  useKeys({ y: approve });

  return (
    <>
      {queued && phase !== 'navigating' && (
        <div class="alert warning" role="status">
          Queued: the robot will go to {place(queued)} {phase === 'paused' ? 'when you resume' : 'as soon as it can'}.
          {send && (
            <button type="button" onClick={() => send({ name: 'skip' }, 'Withdraw')}>
              Withdraw
            </button>
          )}
        </div>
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
    </>
  );
}
