import { useEffect } from 'preact/hooks';
import { percent } from '../../../audit/end-words.ts';
import { clock } from '../../../audit/words.ts';
import type { TeamView } from '../../team/protocol.ts';
import { contactOf, troublesOf } from '../../team/wording.ts';
import { Figure } from '../panels/status-bar.tsx';
import { useKeys } from '../use-keys.ts';
import type { Connection } from '../use-polled.ts';

interface Props {
  team: TeamView;
  connection: Connection;
  /** Null when this page cannot command. */
  onStopAll: (() => void) | null;
}

export function TeamHeader({ team, connection, onStopAll }: Props) {
  const { name, mode, timeS, truth, robots, artifacts } = team;
  const out = robots.filter(({ status }) => !status?.end);
  const contacts = out.flatMap((robot) => contactOf(robot) ?? []);
  const inContact = contacts.filter(({ tone }) => tone === 'good').length;
  const troubled = robots.flatMap((robot) => troublesOf(robot)[0] ?? []);
  const unknown = connection.state === 'lost' && mode === 'live' && out.length > 0;
  const calm = out.length === 0 ? 'All ended' : 'No alerts';
  const state = unknown
    ? 'No connection'
    : troubled.length > 0
      ? `⚠ ${troubled.length} need${troubled.length === 1 ? 's' : ''} you`
      : calm;
  const isGrave = unknown || troubled.some(({ tone }) => tone === 'danger');
  const tone = isGrave ? 'danger' : troubled.length > 0 ? 'warning' : out.length === 0 ? 'neutral' : 'good';

  const title = `${state} · ${clock(timeS)} · ${name}`;
  useEffect(() => {
    document.title = title;
  }, [title]);
  useKeys({ 'Shift+S': onStopAll ?? false });

  return (
    <header>
      <div class="name">
        <span>Sortie{mode === 'replay' && ' replay'} · team</span>
        <h1 title={name}>{name}</h1>
      </div>
      <output class={`phase ${tone}`} aria-label="State">
        {state}
      </output>
      <Figure label="Time" value={clock(timeS)} />
      <Figure label="Running" value={`${out.length} of ${robots.length}`} />
      {contacts.length > 0 && (
        <Figure
          label="In contact"
          value={unknown ? 'Unknown' : `${inContact} of ${contacts.length}`}
          tone={inContact < contacts.length ? 'warning' : ''}
        />
      )}
      {truth && <Figure label="Coverage" value={percent(truth.coverage)} />}
      {truth?.searched !== undefined && <Figure label="Searched" tone="minor" value={percent(truth.searched)} />}
      <Figure label="Artifacts" value={String(artifacts.filter(({ verdict }) => verdict !== 'rejected').length)} />
      {mode === 'live' && (
        <div class="actions">
          {!team.canCommand && <span class="badge">View only</span>}
          <button
            type="button"
            class="stop"
            disabled={!onStopAll}
            title="Halts every robot, and ends their missions. Keys: Shift+S"
            onClick={onStopAll ?? undefined}
          >
            STOP ALL
          </button>
        </div>
      )}
    </header>
  );
}
