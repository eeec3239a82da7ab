import { useEffect, useMemo, useState } from 'preact/hooks';
import type { TeamView } from '../../team/protocol.ts';
import { fromAddress, setInAddress } from '../address.ts';
import { requestJson } from '../api.ts';
import { type Mark, Scrubber } from '../replay/scrubber.tsx';
import { type Timed, usePlayback } from '../replay/use-playback.ts';
import { ADDRESS_DELAY_MS } from '../replay/use-playhead.ts';
import { useLatest } from '../use-latest.ts';
import type { Connection } from '../use-polled.ts';
import { useTeamEvents } from './lists.tsx';
import { TeamScreen } from './team-screen.tsx';

function linkedPosition(): Timed {
  const timeS = Number.parseFloat(fromAddress('t') ?? '');
  return timeS >= 0 && Number.isFinite(timeS) ? { timeS } : 'end';
}

/** All the journals of a folder on one timeline. `team` is their end, with their whole history. */
export function TeamReplay({ team, connection }: { team: TeamView; connection: Connection }) {
  const [position, setPosition] = useState(linkedPosition);
  const wantedS = position === 'end' ? null : Math.min(team.timeS, position.timeS);
  const query = wantedS === null ? null : `timeS=${wantedS}`;
  const loaded = useLatest(query, () => requestJson<TeamView>(`/team?${query}`));
  const moment = (query && loaded.value) || team;
  const playback = usePlayback(wantedS ?? team.timeS, team.timeS, setPosition);
  const { timeS, seek } = playback;

  useEffect(() => {
    const timer = setTimeout(() => setInAddress('t', wantedS === null ? null : String(wantedS)), ADDRESS_DELAY_MS);
    return () => clearTimeout(timer);
  }, [wantedS]);
  useEffect(() => {
    const follow = () => seek(linkedPosition());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, [seek]);

  const events = useTeamEvents(team);
  const marks = useMemo(
    () =>
      events.flatMap(({ key, timeS, kind, text, robots }): Mark[] =>
        kind === 'info' || kind === 'arrival'
          ? []
          : [
              {
                key,
                timeS,
                look: kind,
                text: `${robots.map(({ name }) => name).join(', ')}: ${text}`,
                seek: () => seek({ timeS }),
              },
            ],
      ),
    [events, seek],
  );
  const trailOf = (trail: { x: number; y: number; timeS: number }[] = []) =>
    trail.filter((point) => point.timeS <= moment.timeS);

  return (
    <TeamScreen
      {...{ connection, events }}
      team={moment}
      trails={new Map(team.robots.map(({ name, history }) => [name, trailOf(history?.trail)]))}
      position={query ?? undefined}
      onSeek={seek}
      overMap={
        query &&
        loaded.error &&
        connection.state === 'up' && <p class="alert danger">That moment cannot be shown: {loaded.error}</p>
      }
      underMap={
        <Scrubber
          {...{ playback, marks }}
          step="event"
          before={marks.findLast((mark) => mark.timeS < timeS)}
          after={marks.find((mark) => mark.timeS > timeS)}
          toStart={() => seek({ timeS: 0 })}
        />
      }
    />
  );
}
