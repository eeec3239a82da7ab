import { CommandRefused } from '../../mission/commands.ts';
import type { Subject } from '../subject.ts';
import { type Desk, forwarder } from './desk.ts';

/** A robot whose mission runs in this process, or whose journal is replayed. No radio stands between. */
export function missionDesk(name: string, subject: Subject): Desk {
  const forward = forwarder(subject);
  return {
    name,
    byRadio: false,
    subject: () => subject,
    status: () => subject.latest().status,
    report() {
      const { timeS, phase, pose, alerts, artifacts, end } = subject.latest().status;
      const { seq, hash } = subject.journal.end;
      return {
        name,
        direct: true,
        address: '',
        inContact: true,
        problem: null,
        heard: { ageS: 0, timeS, phase, pose, alerts, artifacts: artifacts.length },
        copy: { events: seq, head: hash, behindS: 0, complete: end !== null },
        outbox: [],
      };
    },
    underWay: () => [],
    async order(command, source) {
      if (subject.mode === 'replay' || !subject.command) throw new CommandRefused('its mission is not running');
      const { warnings } = await subject.command(command, source);
      return { status: 'recorded', warnings };
    },
    serve: async (c, path) => (path === '/outbox' ? c.json([]) : forward(c, path)),
    close: () => subject.close(),
  };
}
