import { useState } from 'preact/hooks';
import { clock } from '../../../audit/words.ts';
import type { MissionStatus } from '../../../mission/status.ts';
import type { Send } from '../use-commands.ts';

const ZONE_WORDS = { 'keep-out': 'Keep-out', boundary: 'Boundary', mask: 'Keep-out mask' };

export function MissionPanel({ status, send }: { status: MissionStatus; send: Send | null }) {
  const [minutes, setMinutes] = useState('');

  async function setLimit(event: Event) {
    event.preventDefault();
    const durationS = Number(minutes) * 60;
    if (await send?.({ name: 'time-limit', durationS }, `Time limit ${clock(durationS)}`)) setMinutes('');
  }

  return (
    <div class="stack">
      <form class="row" onSubmit={setLimit}>
        <span class="grows">
          Time limit <b>{clock(status.durationS)}</b>
        </span>
        {send && (
          <>
            <input
              type="number"
              required
              min={0.1}
              step="any"
              aria-label="New time limit in minutes, from the start"
              placeholder="minutes in all"
              value={minutes}
              onInput={(event) => setMinutes(event.currentTarget.value)}
            />
            <button type="submit">Set limit</button>
          </>
        )}
      </form>
      {status.zones.length === 0 && <p class="faint">No zones.{send && ' Draw one with the tools above the map.'}</p>}
      {status.zones.map(({ id, kind }) => (
        <div class="row" key={id}>
          <span class="grows">
            {ZONE_WORDS[kind]} <b>{id}</b>
          </span>
          {send && (
            <button
              type="button"
              aria-label={`Remove ${id}`}
              onClick={() => send({ name: 'remove-zone', id }, `Remove ${id}`)}
            >
              Remove
            </button>
          )}
        </div>
      ))}
      <p class="faint">
        Zones bind Sortie's goals and path costs. The robot's navigator plans its own route, and needs its own mask.
      </p>
    </div>
  );
}
