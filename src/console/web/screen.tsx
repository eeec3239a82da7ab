import type { ComponentChildren } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { clock } from '../../audit/words.ts';
import type { EntropySpec } from '../../entropy/entropy.ts';
import type { Point } from '../../grid/geometry.ts';
import type { ExplainedMoment } from '../protocol.ts';
import { PHASE_WORDS } from '../wording.ts';
import { MapView } from './map/map-view.tsx';
import type { Alternative } from './map/scene.ts';
import { Alerts } from './panels/alerts.tsx';
import { Artifacts, sightingsText } from './panels/artifacts.tsx';
import { Candidates } from './panels/candidates.tsx';
import { Charts } from './panels/charts.tsx';
import { Explanation } from './panels/explanation.tsx';
import { Feed } from './panels/feed.tsx';
import { Help } from './panels/help.tsx';
import { MissionPanel } from './panels/mission-panel.tsx';
import { StatusBar } from './panels/status-bar.tsx';
import { Tabs } from './panels/tabs.tsx';
import { WaitingGoals } from './panels/waiting-goals.tsx';
import { ranked } from './ranking.ts';
import type { Send } from './use-commands.ts';
import type { Connection } from './use-polled.ts';
import { useSettled } from './use-settled.ts';
import type { WholeView } from './use-view.ts';

interface Props {
  view: WholeView;
  connection: Connection;
  moment: ExplainedMoment;
  position?: string;
  /** The entropy that the perceived layer is shown under. */
  shownEntropy: EntropySpec;
  alternative: Alternative | null;
  /** Null when this page cannot command. */
  send: Send | null;
  onSeek?(seq: number): void;
  actions: ComponentChildren;
  entropyPanel: ComponentChildren;
  whatIf: ComponentChildren;
  overMap?: ComponentChildren;
  underMap?: ComponentChildren;
  footer?: ComponentChildren;
}

/** One moment of a mission, laid out. The live console and the replay fill in what differs between them. */
export function Screen({ view, connection, moment, send, ...props }: Props) {
  const { status, decision } = moment;
  const [tab, setTab] = useState('Candidates');
  const [pointedAt, setPointedAt] = useState<Point | null>(null);
  const [askedAbout, setAskedAbout] = useState<number | null>(null);
  const frontiers = useMemo(() => (decision ? ranked(decision) : []), [decision]);
  // Laying out the lists takes as long as drawing the map, and nobody reads them while the slider moves.
  const listed = useSettled(
    useMemo(() => ({ seq: moment.seq, decision, frontiers }), [moment.seq, frontiers]),
    view.mode === 'replay',
  );
  const sample = view.history.samples.findLast(({ seq }) => seq <= moment.seq);

  const state = connection.state === 'lost' ? 'No connection' : PHASE_WORDS[status.phase];
  const title = `${status.alerts.length > 0 ? '⚠ ' : ''}${state} · ${clock(status.timeS)} · ${status.name}`;
  useEffect(() => {
    document.title = title;
  }, [title]);

  function explain(n: number) {
    setAskedAbout(n);
    setTab('Why');
  }

  return (
    <div class={`screen ${view.mode} ${connection.state}`}>
      <StatusBar status={status} sample={sample} view={view} connection={connection}>
        {props.actions}
      </StatusBar>
      <main>
        <p class="why">
          <b>Why</b>{' '}
          <output aria-label="Why this goal" aria-live="off" title={moment.why}>
            {moment.why}
          </output>
        </p>
        <MapView
          {...{ view, moment, send, frontiers, pointedAt }}
          alerts={<Alerts status={status} measures={sample ?? null} connection={connection} send={send} />}
          position={props.position}
          entropy={props.shownEntropy}
          alternative={props.alternative}
        >
          <WaitingGoals status={status} send={send} />
          {props.overMap}
        </MapView>
        {props.underMap}
        <Charts history={view.history} cursorS={view.mode === 'replay' ? status.timeS : null} />
      </main>
      <aside>
        {props.entropyPanel}
        <Tabs
          selected={tab}
          onSelect={setTab}
          counts={{ Artifacts: status.artifacts.filter(({ verdict }) => verdict === 'unreviewed').length }}
        >
          {{
            Candidates: (
              <Candidates
                utility={view.mission.utility}
                decision={listed.decision}
                frontiers={listed.frontiers}
                onPoint={setPointedAt}
              />
            ),
            Why: <Explanation latest={decision?.n ?? null} askedAbout={askedAbout} onAsk={setAskedAbout} />,
            Artifacts: (
              <Artifacts artifacts={status.artifacts} originOf={sightingsText} send={send} onPoint={setPointedAt} />
            ),
            'What if': props.whatIf,
            'Limit & zones': <MissionPanel status={status} send={send} />,
          }}
        </Tabs>
        <Feed feed={view.history.feed} untilSeq={listed.seq} send={send} onSeek={props.onSeek} onExplain={explain} />
      </aside>
      <Help mode={view.mode}>{props.footer}</Help>
    </div>
  );
}
