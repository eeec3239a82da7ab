import { useState } from 'preact/hooks';
import { RISKY_ALPHA } from '../../../settings/risky-alpha.ts';
import { pictureText } from '../../base/wording.ts';
import type { MemberView } from '../../team/protocol.ts';
import { isUnheard, troublesOf } from '../../team/wording.ts';
import { endText } from '../../wording.ts';
import type { Command, Send } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';

function AlphaForm({ whom, send }: { whom: string; send: Send }) {
  const [typed, setTyped] = useState('');
  async function submit(event: Event) {
    event.preventDefault();
    if (!(await send({ name: 'entropy', entropy: { alpha: typed } }, `α = ${typed}`))) return;
    setTyped('');
    // The shortcuts, STOP ALL among them, are silent while a field has the focus.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  }
  return (
    <form class="row" onSubmit={submit}>
      <label class="parameter">
        α
        <input required inputMode="decimal" value={typed} onInput={(event) => setTyped(event.currentTarget.value)} />
      </label>
      <button type="submit">Set for {whom}</button>
      {Number(typed) >= RISKY_ALPHA ? (
        <small class="caution">May end early</small>
      ) : (
        <small class="faint">Low is thorough</small>
      )}
    </form>
  );
}

function Buttons({ robot, send }: { robot: MemberView | undefined; send: Send }) {
  const { proposal, goal, phase } = robot?.status ?? {};
  const all = robot ? '' : ' all';
  const order = (label: string, command: Command, title?: string) => ({
    label,
    title,
    act: () => send(command, label),
  });
  const pause = order(`Pause${all}`, { name: 'pause' }, 'Key: P');
  const resume = order(`Resume${all}`, { name: 'resume' }, 'Key: R');
  const home = order(robot ? 'Return home' : 'All home', { name: 'home' }, 'Keys: Shift+H');
  useKeys({ p: pause.act, r: resume.act, 'Shift+H': home.act });
  // Naming the goal keeps a late click from hitting the next one.
  const skipped = proposal
    ? { decision: proposal.decision }
    : goal && goal.purpose !== 'home' && { goalId: goal.goalId };
  const own = robot && [
    order(`Stop ${robot.name}`, { name: 'stop' }, 'Halts this robot, and ends its mission'),
    { ...order('Skip goal', { name: 'skip', ...skipped }), disabled: !skipped },
    proposal && order('Approve', { name: 'approve', decision: proposal.decision }),
    phase === 'stopping' && goal?.cancelUnconfirmed && order('End without confirmation', { name: 'stop', force: true }),
  ];
  return (
    <div class="button-group">
      {[pause, resume, home, ...(own ?? [])].map(
        (each) =>
          each && (
            <button
              type="button"
              key={each.label}
              title={each.title}
              disabled={'disabled' in each && each.disabled === true}
              onClick={each.act}
            >
              {each.label}
            </button>
          ),
      )}
    </div>
  );
}

interface Props {
  /** With none, all are meant. */
  robot: MemberView | undefined;
  send: Send | null;
  onChooseAll(): void;
}

/** Says whom commands go to, offers the usual ones, and tells all that is wrong with the chosen robot. */
export function OrdersPanel({ robot, send, onChooseAll }: Props) {
  const end = robot?.status?.end;
  return (
    <section class="panel orders" aria-label="Chosen" style={{ '--robot': robot?.colour }}>
      <div class="row">
        <h2>
          <span class="faint">{send && !end ? 'Commands go to ' : 'Showing '}</span>
          {robot?.name ?? 'all robots'}
        </h2>
        {robot && (
          <button type="button" title="Key: A" onClick={onChooseAll}>
            Choose all
          </button>
        )}
      </div>
      {send && !end && <Buttons robot={robot} send={send} />}
      {send && !end && <AlphaForm key={robot?.name} whom={robot?.name ?? 'all'} send={send} />}
      {!robot && <p class="faint">Click a card to {send ? 'command' : 'pick out'} one robot.</p>}
      {robot && (
        <div class="stack troubles">
          {troublesOf(robot).map(({ key, tone, text, advice }) => (
            <p key={key} class={`alert ${tone}`}>
              <span>
                <b>{text}</b> {advice}
              </span>
            </p>
          ))}
          {end && <p>{endText(end, robot.measures)}</p>}
          {robot.radio && isUnheard(robot) && <p class="caution">{pictureText(robot.radio, robot.status?.pose)}</p>}
        </div>
      )}
    </section>
  );
}
