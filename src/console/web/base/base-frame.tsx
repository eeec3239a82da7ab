import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { coloursOf } from '../../../audit/team/colours.ts';
import { capitalised, counted } from '../../../audit/words.ts';
import type { RobotReport } from '../../base/protocol.ts';
import { contactWord, pictureText } from '../../base/wording.ts';
import { isGrave, PHASE_WORDS } from '../../wording.ts';
import { TokenPrompt } from '../panels/token-prompt.tsx';
import { StopAllButton } from '../team/stop-all.tsx';
import { TeamPage } from '../team/team-page.tsx';
import { OutboxList } from './outbox.tsx';
import { ShownRobot, showPage, useRoster } from './use-roster.ts';

/** With more robots than this, each button holds only a name and a warning. */
const MOST_IN_FULL = 3;

const waitingIn = ({ outbox }: RobotReport) => outbox.filter(({ status }) => status === 'waiting').length;
const toneOf = ({ problem, inContact, copy }: RobotReport) =>
  copy.complete ? 'neutral' : problem ? 'danger' : inContact ? 'good' : 'warning';

function RobotButton({
  robot,
  shown,
  brief,
  colour,
}: {
  robot: RobotReport;
  shown: boolean;
  brief: boolean;
  colour?: string;
}) {
  const { alerts = [], phase, artifacts = 0 } = robot.heard ?? {};
  const notes = [
    phase && !robot.copy.complete && `${robot.inContact ? '' : 'Last: '}${PHASE_WORDS[phase]}`,
    artifacts > 0 && counted(artifacts, 'artifact'),
    waitingIn(robot) > 0 && `${waitingIn(robot)} waiting`,
  ];
  return (
    <button
      type="button"
      class={`robot ${toneOf(robot)} ${brief ? 'brief' : ''}`}
      aria-label={robot.name}
      aria-pressed={shown}
      onClick={() => shown || showPage({ robot: robot.name })}
    >
      <b style={{ color: colour }}>{robot.name}</b>
      <span class="contact">{robot.problem && !robot.inContact ? 'Link problem' : contactWord(robot)}</span>
      <span class="faint">{notes.filter(Boolean).join(' · ')}</span>
      {alerts.length > 0 && (
        <span
          class={`alarm ${alerts.some(isGrave) ? 'danger' : 'warning'}`}
          title={alerts.map(({ cause }) => cause).join('\n')}
        >
          ⚠ {!brief && alerts.map(({ kind }) => kind).join(', ')}
        </span>
      )}
    </button>
  );
}

function BaseBar({ robots, shown }: { robots: RobotReport[]; shown: RobotReport }) {
  const [open, setOpen] = useState(false);
  const colours = coloursOf(robots.map(({ name }) => name));
  const brief = shown.direct || robots.length > MOST_IN_FULL;
  return (
    <nav class="base-bar" aria-label="Robots">
      <button type="button" onClick={() => showPage({ team: '' })}>
        ◂ Team
      </button>
      {robots.map((robot) => (
        <RobotButton
          key={robot.name}
          robot={robot}
          shown={robot === shown}
          brief={brief}
          colour={colours.get(robot.name)?.onDark}
        />
      ))}
      {!shown.direct && (
        <>
          <output class={`picture ${toneOf(shown)}`} aria-label="Age of the picture" aria-live="off">
            {shown.problem && `${capitalised(shown.problem)}. `}
            {pictureText(shown)}
          </output>
          <button type="button" aria-pressed={open} onClick={() => setOpen(!open)}>
            Outbox
          </button>
          {open && <OutboxList robot={shown} />}
        </>
      )}
      {robots.length > 1 && <StopAllButton />}
    </nav>
  );
}

/** With several robots, shows the team's page, or puts a bar above one robot's. Elsewhere it adds nothing. */
export function BaseFrame({ children }: { children: ComponentChildren }) {
  const roster = useRoster();
  if (!roster) return <p class="splash">Connecting…</p>;
  if (roster === 'locked') return <TokenPrompt />;
  if (roster === 'lost') return <p class="splash">No connection to Sortie. Trying again…</p>;
  const { robots, shown } = roster;
  if (robots.length > 0 && !shown) return <TeamPage />;
  return (
    <ShownRobot.Provider value={shown?.direct ? null : shown}>
      {shown && <BaseBar robots={robots} shown={shown} />}
      {children}
    </ShownRobot.Provider>
  );
}
