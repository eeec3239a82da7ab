import type { MissionStatus } from '../../../mission/status.ts';
import type { Send } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';

export function MissionActions({
  status,
  send,
  viewOnly,
}: {
  status: MissionStatus;
  send: Send | null;
  viewOnly: boolean;
}) {
  const { goal, proposal, queued, phase } = status;
  const paused = phase === 'paused';
  const goingHome = phase === 'returningHome';
  // Naming the goal keeps a late click from skipping the next one.
  const skipped = proposal
    ? { decision: proposal.decision }
    : queued
      ? {}
      : goal && goal.purpose !== 'home' && { goalId: goal.goalId };

  const pause = () => send?.({ name: 'pause' }, 'Pause');
  const resume = () => send?.({ name: 'resume' }, 'Resume');
  const skip = () => skipped && send?.({ name: 'skip', ...skipped }, 'Skip goal');
  const home = () => send?.({ name: 'home' }, 'Return home');
  const stop = () => send?.({ name: 'stop' }, 'Stop');
  useKeys({ p: pause, r: resume, k: skip, 'Shift+H': home, 'Shift+S': stop });

  return (
    <>
      {viewOnly && <span class="badge">View only</span>}
      {goingHome ? (
        <button type="button" disabled={!send} title="Turn back and explore again. Key: R" onClick={resume}>
          Resume
        </button>
      ) : (
        <button type="button" disabled={!send || !skipped} title="Key: K" onClick={skip}>
          Skip goal
        </button>
      )}
      <button
        type="button"
        class={paused ? 'primary' : ''}
        disabled={!send}
        title={`Key: ${paused ? 'R' : 'P'}`}
        onClick={paused ? resume : pause}
      >
        {paused ? 'Resume' : 'Pause'}
      </button>
      <button type="button" disabled={!send} title="Keys: Shift+H" onClick={home}>
        Return home
      </button>
      <button
        type="button"
        class="stop"
        disabled={!send}
        title="Halts the robot and ends the mission. Keys: Shift+S"
        onClick={stop}
      >
        Stop
      </button>
    </>
  );
}
