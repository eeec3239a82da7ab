import type { ComponentChildren } from 'preact';
import { useContext } from 'preact/hooks';
import { percent as percentText } from '../../../audit/end-words.ts';
import { clock } from '../../../audit/words.ts';
import type { Phase } from '../../../mission/events.ts';
import type { MissionStatus } from '../../../mission/status.ts';
import type { Sample, View } from '../../protocol.ts';
import { batteryText, PHASE_WORDS } from '../../wording.ts';
import { ShownRobot } from '../base/use-roster.ts';
import type { Connection } from '../use-polled.ts';

/** The clock turns amber when this little is left beyond the drive home. */
export const SHORT_OF_TIME_S = 60;

const PHASE_TONES: Partial<Record<Phase, string>> = {
  waiting: 'warning',
  awaitingApproval: 'warning',
  holding: 'warning',
  paused: 'warning',
  stopping: 'warning',
  linkLost: 'danger',
  ended: 'neutral',
};

export function Figure({
  label,
  value,
  tone = '',
  hint,
}: {
  label: string;
  value: string;
  tone?: string;
  hint?: string;
}) {
  return (
    <div class={`figure ${tone}`} title={hint}>
      <span>{label}</span>
      <output aria-label={label} aria-live="off">
        {value}
      </output>
    </div>
  );
}

interface Props {
  status: MissionStatus;
  sample: Sample | undefined;
  view: View;
  connection: Connection;
  children: ComponentChildren;
}

export function StatusBar({ status, sample, view, connection, children }: Props) {
  const { durationS, timeS, timeHomeS, link, phase, battery } = status;
  const robot = useContext(ShownRobot);
  const old = robot !== null && !robot.inContact && phase !== 'ended';
  // Out of contact the mission's clock runs on, unless the robot is down.
  const leftS = Math.max(0, durationS - timeS - (old ? (robot.heard?.ageS ?? 0) : 0));
  const short = phase !== 'ended' && leftS < (timeHomeS ?? 0) + SHORT_OF_TIME_S;
  const shortOfCharge = (battery?.drivingLeftS ?? Infinity) < (timeHomeS ?? 0) + SHORT_OF_TIME_S;
  const percent = (seconds: number) => `${Math.min(100, (100 * seconds) / durationS)}%`;
  // A page that hears nothing must not go on saying that all is well.
  const unknown = connection.state === 'lost' && view.mode === 'live' && phase !== 'ended';
  const linkWord = unknown || old ? 'Unknown' : link.up ? 'Up' : 'Down';

  return (
    <header>
      <div class="name">
        <span>
          Sortie{view.mode === 'replay' && ' replay'} · {view.mission.simulated ? 'simulator' : 'robot'}
        </span>
        <h1 title={status.name}>{status.name}</h1>
      </div>
      <output
        class={`phase ${unknown ? 'danger' : old ? 'neutral' : (PHASE_TONES[phase] ?? 'good')}`}
        aria-label="State"
      >
        {unknown ? 'No connection' : `${old ? 'Last: ' : ''}${PHASE_WORDS[phase]}`}
      </output>
      <Figure label="Time left" value={`${old ? '~' : ''}${clock(Math.ceil(leftS))}`} tone={short ? 'warning' : ''} />
      <Figure label="To get home" value={timeHomeS === null ? '–' : clock(Math.ceil(timeHomeS))} />
      {sample?.truth ? (
        <Figure label="Coverage" value={percentText(sample.truth.coverage)} />
      ) : (
        <Figure label="Mapped" value={`${Math.round(sample?.areaM2 ?? 0)} m²`} />
      )}
      <Figure label="Driven" tone="minor" value={`${Math.round(status.distanceM)} m`} />
      {battery && (
        <Figure
          label="Battery"
          value={`${Math.round(100 * battery.charge)}%`}
          hint={batteryText(battery)}
          tone={shortOfCharge ? 'warning' : ''}
        />
      )}
      {phase !== 'ended' && <Figure label="Robot link" value={linkWord} tone={linkWord === 'Up' ? 'good' : 'danger'} />}
      <div class="actions">{children}</div>
      <div class="time-bar" title="Time used, and at the far end the time needed to get home">
        <i class="used" style={{ width: percent(timeS) }} />
        <i class="home" style={{ width: percent(timeHomeS ?? 0) }} />
      </div>
    </header>
  );
}
