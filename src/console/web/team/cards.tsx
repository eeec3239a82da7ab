import { clock } from '../../../audit/words.ts';
import type { MemberView } from '../../team/protocol.ts';
import { contactOf, isUnheard, phaseOf, troublesOf } from '../../team/wording.ts';
import { batteryText, shortEntropyText } from '../../wording.ts';
import { SHORT_OF_TIME_S } from '../panels/status-bar.tsx';

function Battery({ status }: Pick<MemberView, 'status'>) {
  if (!status?.battery) return null;
  const { battery, timeHomeS, end } = status;
  const isShort = !end && (battery.drivingLeftS ?? Infinity) < (timeHomeS ?? 0) + SHORT_OF_TIME_S;
  return (
    <span class={`battery ${isShort ? 'warning' : ''}`} title={`Battery: ${batteryText(battery)}`}>
      <meter value={battery.charge} aria-label="Battery" />
      {Math.round(100 * battery.charge)}%
    </span>
  );
}

function routineText(robot: MemberView): string {
  const { status, measures, radio } = robot;
  if (!status) return '';
  // Out of contact the mission's clock runs on.
  const sinceS = isUnheard(robot) ? (radio?.heard?.ageS ?? 0) : 0;
  const leftS = Math.max(0, Math.ceil(status.durationS - status.timeS - sinceS));
  const parts = [
    !status.end && `${sinceS > 0 ? '~' : ''}${clock(leftS)} left`,
    !status.end && status.timeHomeS !== null && `${clock(Math.ceil(status.timeHomeS))} to home`,
    `${Math.round(measures?.areaM2 ?? 0)} m²`,
  ];
  return parts.filter(Boolean).join(' · ');
}

interface Props {
  chosen: string | null;
  onChoose(name: string | null): void;
  onOpen(name: string): void;
}

function Card({ robot, index, chosen, onChoose, onOpen }: Props & { robot: MemberView; index: number }) {
  const { name, colour, status, radio, missionId } = robot;
  const [phase, contact, troubles] = [phaseOf(robot), contactOf(robot), troublesOf(robot)];
  const waiting = radio?.outbox.filter((line) => line.status === 'waiting').length ?? 0;
  const [gravest] = troubles;
  return (
    <li class={`card ${gravest?.tone === 'danger' ? 'grave' : ''}`} style={{ '--robot': colour }} aria-label={name}>
      <button
        type="button"
        class="choose"
        aria-label={`Choose ${name}`}
        aria-pressed={name === chosen}
        title={troubles.map(({ text }) => text).join('\n') || undefined}
        onClick={() => onChoose(name === chosen ? null : name)}
      >
        <span class="row">
          {index < 9 && <kbd>{index + 1}</kbd>}
          <b class="robot-name">{name}</b>
          <span class={`state ${phase.tone}`}>{phase.text}</span>
        </span>
        <span class="row facts">
          {status && <span>{shortEntropyText(status.entropy)}</span>}
          {contact && <span class={contact.tone}>{contact.text}</span>}
          <Battery status={status} />
        </span>
        {gravest ? (
          <span class={`trouble ${gravest.tone}`}>
            ⚠{troubles.length > 1 && `×${troubles.length}`} {gravest.text}
          </span>
        ) : (
          <span class="faint routine">{routineText(robot)}</span>
        )}
        <span class="caution waits">{waiting > 0 && `${waiting} waiting in its outbox`}</span>
      </button>
      {(radio || missionId) && (
        <button type="button" class="link open" aria-label={`Open ${name}'s page`} onClick={() => onOpen(name)}>
          Page ▸
        </button>
      )}
    </li>
  );
}

/** Of one height and in one order, so that nothing that happens moves a card from under the hand. */
export function Cards({ robots, ...props }: Props & { robots: MemberView[] }) {
  return (
    <ol class="cards" aria-label="Robots">
      {robots.map((robot, index) => (
        <Card key={robot.name} robot={robot} index={index} {...props} />
      ))}
    </ol>
  );
}
