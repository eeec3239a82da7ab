import { useState } from 'preact/hooks';
import { capitalised, clock } from '../../../audit/words.ts';
import type { MissionStatus } from '../../../mission/status.ts';
import { zoneKindText } from '../../wording.ts';
import type { Send } from '../use-commands.ts';

/** `limitsS` are those in force, which may differ within a team. */
export function TimeLimitForm({ limitsS, send }: { limitsS: number[]; send: Send | null }) {
  const [minutes, setMinutes] = useState('');

  async function setLimit(event: Event) {
    event.preventDefault();
    const durationS = Number(minutes) * 60;
    if (await send?.({ name: 'time-limit', durationS }, `Time limit ${clock(durationS)}`)) setMinutes('');
  }

  return (
    <form class="row" onSubmit={setLimit}>
      <span class="grows">
        Time limit <b>{[...new Set(limitsS)].map((limitS) => clock(limitS)).join(', ')}</b>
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
  );
}

export function MissionPanel({ status, send }: { status: MissionStatus; send: Send | null }) {
  return (
    <div class="stack">
      <TimeLimitForm limitsS={[status.durationS]} send={send} />
      {status.zones.length === 0 && <p class="faint">No zones.{send && ' Draw one with the tools above the map.'}</p>}
      {status.zones.map((zone) => (
        <div class="row" key={zone.id}>
          <span class="grows">
            {zone.kind === 'alpha' ? zoneKindText(zone) : capitalised(zoneKindText(zone))} <b>{zone.id}</b>
          </span>
          {send && (
            <button
              type="button"
              aria-label={`Remove ${zone.id}`}
              onClick={() => send({ name: 'remove-zone', id: zone.id }, `Remove ${zone.id}`)}
            >
              Remove
            </button>
          )}
        </div>
      ))}
      <p class="faint">A real robot's navigator keeps to the zones only if it has been given Sortie's keep-out mask.</p>
    </div>
  );
}
