import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { Point } from '../../../grid/geometry.ts';
import type { TeamView } from '../../team/protocol.ts';
import { originText } from '../../team/wording.ts';
import { showPage } from '../base/use-roster.ts';
import { shortened } from '../map/scene.ts';
import { Artifacts } from '../panels/artifacts.tsx';
import { CommandNotice } from '../panels/command-notice.tsx';
import { NoteForm } from '../panels/feed.tsx';
import { Help } from '../panels/help.tsx';
import { Tabs } from '../panels/tabs.tsx';
import { type Command, type Send, useCommands } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';
import type { Connection } from '../use-polled.ts';
import { Cards } from './cards.tsx';
import { courierTo } from './courier.ts';
import { Events, LimitAndZones, Outboxes, type TeamEvent } from './lists.tsx';
import { OrdersPanel } from './orders-panel.tsx';
import { RollCall } from './stop-all.tsx';
import { TeamHeader } from './team-header.tsx';
import { TeamMap } from './team-map.tsx';

interface Props {
  team: TeamView;
  connection: Connection;
  trails: Map<string, Point[]>;
  events: TeamEvent[];
  /** Where a replay has been asked to be, unless that is its end. */
  position?: string;
  onSeek?(position: { timeS: number }): void;
  overMap?: ComponentChildren;
  underMap?: ComponentChildren;
  footer?: ComponentChildren;
}

/** One moment of a team, laid out. */
export function TeamScreen({ team, connection, trails, events, position, onSeek, ...slots }: Props) {
  const { mode, robots, artifacts } = team;
  const [chosen, setChosen] = useState<string | null>(null);
  const [tab, setTab] = useState('Artifacts');
  const [pointedAt, setPointedAt] = useState<Point | null>(null);
  const commands = useCommands();
  const robot = robots.find(({ name }) => name === chosen);
  const meant = robot ? [robot] : robots;

  const commandable = team.canCommand && robots.some(({ status }) => !status?.end);
  const sendTo =
    (names: string[] | null): Send =>
    (command, label) =>
      commands.send(command, label, courierTo(names));
  const send = commandable ? sendTo(chosen === null ? null : [chosen]) : null;
  const stopAll = commandable ? () => sendTo(null)({ name: 'stop' }, 'STOP ALL') : null;

  /** A verdict goes to all that hold the artifact. The chosen robot, or else the finder, takes the closer look. */
  function review(command: Command, label: string) {
    const artifact = command.name === 'look' && artifacts.find(({ id }) => id === command.artifact);
    if (!artifact || !send || chosen === null) return sendTo(null)(command, label);
    const own = artifact.holders.find((holder) => holder.robot === chosen);
    return send(
      own ? { name: 'look', artifact: `${chosen}:${own.id}` } : { name: 'goto', x: artifact.x, y: artifact.y },
      label,
    );
  }

  function open(name: string) {
    const ownS = robots.find((each) => each.name === name)?.status?.timeS ?? 0;
    showPage({ robot: name, ...(position && { t: String(ownS) }) });
  }
  useKeys({
    ...Object.fromEntries(robots.slice(0, 9).map(({ name }, index) => [index + 1, () => setChosen(name)])),
    a: () => setChosen(null),
    o: chosen !== null && (() => open(chosen)),
  });

  const waiting = meant.flatMap(({ radio }) => radio?.outbox ?? []).filter(({ status }) => status === 'waiting');
  const alerts = (
    <>
      {connection.state === 'lost' && (
        <p class={`alert ${commandable ? 'danger' : ''}`} role="alert">
          No connection to Sortie since {connection.since.toLocaleTimeString()}. What you see is old. Trying again…
        </p>
      )}
      {mode === 'live' && <RollCall team={team} />}
    </>
  );

  return (
    <div class={`screen team ${mode} ${connection.state}`}>
      <TeamHeader team={team} connection={connection} onStopAll={stopAll} />
      <Cards robots={robots} chosen={chosen} onChoose={setChosen} onOpen={open} />
      <main>
        <TeamMap {...{ team, position, trails, chosen, pointedAt, send, alerts }} onChoose={setChosen}>
          <CommandNotice commands={commands} />
          {slots.overMap}
        </TeamMap>
        {slots.underMap}
      </main>
      <aside>
        <OrdersPanel robot={robot} send={send} onChooseAll={() => setChosen(null)} />
        <Tabs
          selected={tab}
          onSelect={setTab}
          counts={{
            Artifacts: artifacts.filter(({ verdict }) => verdict === 'unreviewed').length,
            Outbox: waiting.length,
          }}
        >
          {{
            Artifacts: (
              <Artifacts artifacts={artifacts} originOf={originText} send={send && review} onPoint={setPointedAt} />
            ),
            'Limit & zones': <LimitAndZones team={team} robots={meant} sendTo={send && sendTo} />,
            ...(robots.some(({ radio }) => radio) && { Outbox: <Outboxes robots={meant} /> }),
          }}
        </Tabs>
        <section class="panel feed" aria-label="Events">
          <h2>Events{robot && ` of ${shortened(robot.name)}`}</h2>
          <Events {...{ events, chosen, onSeek }} untilS={position ? team.timeS : Infinity} teamSize={robots.length} />
          {send && <NoteForm send={send} />}
        </section>
      </aside>
      <Help mode={`team ${mode}`}>{slots.footer}</Help>
    </div>
  );
}
