import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { capitalised, counted } from '../../../audit/words.ts';
import type { RobotReport } from '../../base/protocol.ts';
import { contactWord, pictureText } from '../../base/wording.ts';
import { isGrave, PHASE_WORDS } from '../../wording.ts';
import { OutboxList } from './outbox.tsx';
import { ShownRobot, showRobot, useRoster } from './use-roster.ts';

const waitingIn = ({ outbox }: RobotReport) => outbox.filter(({ status }) => status === 'waiting').length;
const toneOf = ({ problem, inContact, copy }: RobotReport) =>
  copy.complete ? 'neutral' : problem ? 'danger' : inContact ? 'good' : 'warning';

function RobotButton({ robot, shown }: { robot: RobotReport; shown: boolean }) {
  const { alerts = [], phase, artifacts = 0 } = robot.heard ?? {};
  const notes = [
    phase && !robot.copy.complete && `${robot.inContact ? '' : 'Last: '}${PHASE_WORDS[phase]}`,
    artifacts > 0 && counted(artifacts, 'artifact'),
    waitingIn(robot) > 0 && `${waitingIn(robot)} waiting`,
  ];
  return (
    <button
      type="button"
      class={`robot ${toneOf(robot)}`}
      aria-label={robot.name}
      aria-pressed={shown}
      onClick={() => shown || showRobot(robot.name)}
    >
      <b>{robot.name}</b>
      <span class="contact">{robot.problem && !robot.inContact ? 'Link problem' : contactWord(robot)}</span>
      <span class="faint">{notes.filter(Boolean).join(' · ')}</span>
      {alerts.length > 0 && (
        <span
          class={`alarm ${alerts.some(isGrave) ? 'danger' : 'warning'}`}
          title={alerts.map(({ cause }) => cause).join('\n')}
        >
          ⚠ {alerts.map(({ kind }) => kind).join(', ')}
        </span>
      )}
    </button>
  );
}

function BaseBar({ robots, shown }: { robots: RobotReport[]; shown: RobotReport }) {
  const [open, setOpen] = useState(false);
  return (
    <nav class="base-bar" aria-label="Robots">
      {robots.map((robot) => (
        <RobotButton key={robot.name} robot={robot} shown={robot === shown} />
      ))}
      <output class={`picture ${toneOf(shown)}`} aria-label="Age of the picture" aria-live="off">
        {shown.problem && `${capitalised(shown.problem)}. `}
        {pictureText(shown)}
      </output>
      <button type="button" aria-pressed={open} onClick={() => setOpen(!open)}>
        Outbox
      </button>
      {open && <OutboxList robot={shown} />}
    </nav>
  );
}

/** At a base, puts the robots and the age of the picture above the page. Elsewhere it adds nothing. */
export function BaseFrame({ children }: { children: ComponentChildren }) {
  const roster = useRoster();
  if (!roster) return <p class="splash">Connecting…</p>;
  const { robots, shown } = roster;
  return (
    <ShownRobot.Provider value={shown}>
      {shown && <BaseBar robots={robots} shown={shown} />}
      {children}
    </ShownRobot.Provider>
  );
}
