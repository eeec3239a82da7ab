import { CANCEL_UNCONFIRMED } from '../../../audit/end-words.ts';
import { clock } from '../../../audit/words.ts';
import type { MissionStatus } from '../../../mission/status.ts';
import type { Measures } from '../../protocol.ts';
import { cancelIsUnconfirmed, endText, isGrave } from '../../wording.ts';
import type { Send } from '../use-commands.ts';
import type { Connection } from '../use-polled.ts';

const MOST_ZONES_OFFERED = 3;

interface Props {
  status: MissionStatus;
  measures: Measures | null;
  connection: Connection;
  send: Send | null;
}

/** The ways out of a hold. Stop and Go to point are always at hand. */
function HoldChoices({ status, send }: { status: MissionStatus; send: Send }) {
  const inTheWay = status.zones.filter(({ kind }) => kind !== 'alpha').slice(-MOST_ZONES_OFFERED);
  return (
    <div class="alert warning choices">
      The robot waits for you.
      <button type="button" class="primary" onClick={() => send({ name: 'home' }, 'Return home')}>
        Go home and end
      </button>
      <button type="button" onClick={() => send({ name: 'resume' }, 'Resume')}>
        Try exploring again
      </button>
      {inTheWay.map(({ id }) => (
        <button type="button" key={id} onClick={() => send({ name: 'remove-zone', id }, `Remove ${id}`)}>
          Lift {id}
        </button>
      ))}
      <button type="button" onClick={() => send({ name: 'stop' }, 'Stop')}>
        End here
      </button>
    </div>
  );
}

/** What needs the operator's eye, gravest first. */
export function Alerts({ status, measures, connection, send }: Props) {
  const { link, end, phase } = status;
  const alerts = status.alerts.toSorted((a, b) => Number(isGrave(b)) - Number(isGrave(a)));
  const unconfirmed = cancelIsUnconfirmed(status);

  return (
    <>
      {connection.state === 'lost' && (
        <p class={`alert ${end ? '' : 'danger'}`} role="alert">
          No connection to Sortie since {connection.since.toLocaleTimeString()}.{' '}
          {end ? 'The mission is over.' : 'What you see is old. Trying again…'}
        </p>
      )}
      {!end && (unconfirmed || phase === 'stopping') && (
        <div class={`alert ${unconfirmed ? 'danger' : 'warning'}`} role="alert">
          {unconfirmed
            ? `${CANCEL_UNCONFIRMED} Sortie keeps trying.`
            : 'Waiting for the robot to confirm that it has stopped.'}
          {send && phase === 'stopping' && (unconfirmed || !link.up) && (
            <button type="button" onClick={() => send({ name: 'stop', force: true }, 'End without confirmation')}>
              End without confirmation
            </button>
          )}
        </div>
      )}
      {!link.up && !end && phase !== 'waiting' && (
        <p class="alert danger" role="alert">
          The link to the robot is down{link.detail && ` (${link.detail})`}.
          {status.goal && ' It may still be driving to its goal.'}
        </p>
      )}
      {alerts.map((alert) => (
        <p key={alert.kind} class={`alert ${isGrave(alert) ? 'danger' : 'warning'}`} role="alert">
          <span>
            <b>{alert.cause}</b> {alert.advice}
          </span>
          <small>since {clock(alert.sinceS)}</small>
        </p>
      ))}
      {phase === 'holding' && send && !status.goal && <HoldChoices status={status} send={send} />}
      {phase === 'waiting' && (
        <p class="alert warning" role="status">
          Waiting for the robot's {status.missing.join(' and ') || 'data'}
          {!link.up && link.detail && ` (${link.detail})`}.
        </p>
      )}
      {end && (
        <p class={`alert ${end.reason === 'fault' || unconfirmed ? 'danger' : ''}`} role="alert">
          {endText(end, measures)}
        </p>
      )}
    </>
  );
}
