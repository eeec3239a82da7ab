import { useState } from 'preact/hooks';
import { messageOf } from '../../../input/errors.ts';
import type { TeamView } from '../../team/protocol.ts';
import { rollCall } from '../../team/wording.ts';
import { Refusal } from '../api.ts';
import { showPage } from '../base/use-roster.ts';
import { post } from '../use-commands.ts';

/** For one robot's page. It leads to the team's, which tells who has stopped. */
export function StopAllButton() {
  const [failure, setFailure] = useState('');
  const stopAll = () =>
    post('/team/commands', { command: { name: 'stop' } }).then(
      () => showPage({ team: '' }),
      (error) =>
        setFailure(error instanceof Refusal ? `Refused: ${messageOf(error)}.` : 'No answer. It may not have arrived.'),
    );
  return (
    <span class="row stop-all">
      {failure && (
        <b class="alert danger" role="alert">
          {failure}
        </b>
      )}
      <button type="button" title="Halts every robot, and ends their missions" onClick={stopAll}>
        STOP ALL
      </button>
    </span>
  );
}

/** Stands from a stop for all until each robot has been seen to stop. Only one that nothing can change can be hidden. */
export function RollCall({ team }: { team: TeamView }) {
  const [hidden, setHidden] = useState('');
  const { tone, text, groups } = rollCall(team.robots);
  const whole = [text, ...groups.map((group) => group.text)].join(' ');
  const isOpen = groups.some(({ halt }) => halt === 'waiting' || halt === 'told');
  // A base that was started again knows of a stop only from its outboxes.
  if (!(team.stopAsked || groups.some(({ halt }) => halt === 'waiting')) || hidden === whole) return null;
  return (
    <div class={`alert roll-call ${tone}`} role="alert" aria-label="Stop all">
      <div class="grows">
        <b>{text}</b>
        {groups.map((group) => (
          <p key={group.halt}>{group.text}</p>
        ))}
      </div>
      {!isOpen && (
        <button type="button" onClick={() => setHidden(whole)}>
          Hide
        </button>
      )}
    </div>
  );
}
