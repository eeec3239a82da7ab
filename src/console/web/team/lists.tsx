import { useMemo, useRef } from 'preact/hooks';
import { together } from '../../../audit/team/together.ts';
import { capitalised, clock } from '../../../audit/words.ts';
import type { FeedEntry } from '../../protocol.ts';
import type { MemberView, TeamView, TeamZone } from '../../team/protocol.ts';
import { holdersText } from '../../team/wording.ts';
import { zoneKindText } from '../../wording.ts';
import { Line } from '../base/outbox.tsx';
import { MARKS } from '../panels/feed.tsx';
import { TimeLimitForm } from '../panels/mission-panel.tsx';
import type { Send } from '../use-commands.ts';

const MOST_ROWS = 150;

export interface TeamEvent extends Omit<FeedEntry, 'seq'> {
  key: string;
  robots: Pick<MemberView, 'name' | 'colour'>[];
}

function joinFeeds(robots: MemberView[]): TeamEvent[] {
  const entries = robots.flatMap(({ name, colour, history }) =>
    (history?.feed ?? []).map((entry) => ({ ...entry, key: `${name} ${entry.seq}`, robots: [{ name, colour }] })),
  );
  return together(entries);
}

/** All the robots' events, in order of time. The list stays the same one until there is another event. */
export function useTeamEvents({ robots }: TeamView): TeamEvent[] {
  const kept = useRef({ feeds: [] as unknown[], events: [] as TeamEvent[] });
  const feeds = robots.map(({ history }) => history?.feed);
  if (feeds.some((feed, i) => feed !== kept.current.feeds[i])) kept.current = { feeds, events: joinFeeds(robots) };
  return kept.current.events;
}

interface EventsProps {
  events: TeamEvent[];
  untilS: number;
  chosen: string | null;
  teamSize: number;
  onSeek?(position: { timeS: number }): void;
}

export function Events({ events, untilS, chosen, teamSize, onSeek }: EventsProps) {
  const count = events.findLastIndex(({ timeS }) => timeS <= untilS) + 1;
  const rows = useMemo(
    () =>
      events
        .slice(0, count)
        .filter(({ robots }) => chosen === null || robots.some(({ name }) => name === chosen))
        .slice(-MOST_ROWS)
        .reverse()
        .map(({ key, timeS, kind, text, robots }) => (
          <li key={key} class={kind}>
            {onSeek ? (
              <button type="button" class="link time" onClick={() => onSeek({ timeS })}>
                {clock(timeS)}
              </button>
            ) : (
              <span class="time">{clock(timeS)}</span>
            )}
            <i>{MARKS[kind]}</i>
            <span class="grows">
              {teamSize > 1 && robots.length === teamSize ? (
                <b>All </b>
              ) : (
                robots.map(({ name, colour }) => (
                  <b key={name} style={{ color: colour }}>
                    {name}{' '}
                  </b>
                ))
              )}
              {text}
            </span>
          </li>
        )),
    [events, count, chosen, teamSize, onSeek],
  );
  return <ol class="scrolls">{rows}</ol>;
}

interface ZonesProps {
  team: TeamView;
  /** The chosen robot, or all. */
  robots: MemberView[];
  sendTo: ((names: string[]) => Send) | null;
}

export function LimitAndZones({ team, robots, sendTo }: ZonesProps) {
  const names = robots.map(({ name }) => name);
  const send = sendTo?.(names) ?? null;
  // Two robots may each have a zone-1 of their own.
  const holders = (zone: TeamZone) => [...zone.robots, ...zone.waiting].filter((name) => names.includes(name));
  const zones = team.zones.filter((zone) => holders(zone).length > 0);
  return (
    <div class="stack">
      <TimeLimitForm limitsS={robots.flatMap(({ status }) => status?.durationS ?? [])} send={send} />
      {zones.length === 0 && <p class="faint">No zones.{send && ' Draw one with the tools above the map.'}</p>}
      {zones.map((zone) => (
        <div class="row" key={[zone.id, ...holders(zone)].join()}>
          <span class="grows">
            {zone.kind === 'alpha' ? zoneKindText(zone) : capitalised(zone.kind)} <b>{zone.id}</b>{' '}
            <span class={zone.waiting.length > 0 ? 'caution' : 'faint'}>{holdersText(zone, team.robots.length)}</span>
          </span>
          {sendTo && (
            <button
              type="button"
              aria-label={`Remove ${zone.id}`}
              onClick={() => sendTo(holders(zone))({ name: 'remove-zone', id: zone.id }, `Remove ${zone.id}`)}
            >
              Remove
            </button>
          )}
        </div>
      ))}
    </div>
  );
}

/** Those that wait come first. */
export function Outboxes({ robots }: { robots: MemberView[] }) {
  const lines = robots
    .flatMap(({ radio }) => radio?.outbox ?? [])
    .sort((a, b) => Number(b.status === 'waiting') - Number(a.status === 'waiting') || a.ageS - b.ageS)
    .slice(0, MOST_ROWS);
  return (
    <ol class="outbox-notices">
      {lines.map((line) => (
        <Line key={`${line.robot} ${line.n}`} line={line} withName />
      ))}
      {lines.length === 0 && <li class="faint">No commands yet.</li>}
    </ol>
  );
}
