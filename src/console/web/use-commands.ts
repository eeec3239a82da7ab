import { useCallback, useEffect, useState } from 'preact/hooks';
import type { z } from 'zod';
import type { commandSchema } from '../../mission/commands.ts';
import { Refusal, requestJson } from './api.ts';

const ANSWER_WITHIN_MS = 5000;
const SHOW_MS = { good: 2500, warning: 30_000, danger: 12_000 };

export type Command = z.input<typeof commandSchema>;

/** Resolves to whether the command is in the journal, or at a base in the outbox. */
export type Send = (command: Command, label: string) => Promise<boolean>;

export interface Notice {
  tone: keyof typeof SHOW_MS;
  text: string;
}

/** A command that has not been sent, since the mission would warn of it. */
export interface Doubt {
  text: string;
  answer(sendAnyway: boolean): void;
}

/** A slip in these can strand the robot, so the mission is asked about them first. */
const CHECKED_FIRST: Command['name'][] = ['add-zone', 'time-limit'];

/** How commands reach those they are for. */
export interface Courier {
  /** The warnings that the command would get. */
  check(command: Command): Promise<string[]>;
  /** `foreseen` are the warnings that the user has read already. */
  deliver(command: Command, label: string, foreseen: string[]): Promise<{ taken: boolean; notice: Notice | null }>;
}

export function post<Answer>(path: string, body: unknown): Promise<Answer> {
  return requestJson<Answer>(path, { body, signal: AbortSignal.timeout(ANSWER_WITHIN_MS) });
}

export function noticeOf(tone: Notice['tone'], text: string, warnings: string[], foreseen: string[]): Notice {
  const fresh = warnings.filter((warning) => !foreseen.includes(warning));
  return {
    tone: tone === 'good' && fresh.length > 0 ? 'warning' : tone,
    text: [text, ...fresh].join('. ').replaceAll('.. ', '. '),
  };
}

const TO_MISSION: Courier = {
  check: async (command) => (await post<{ warnings: string[] }>('check', command)).warnings,
  async deliver(command, label, foreseen) {
    const { warnings = [], robot } = await post<{ warnings?: string[]; robot?: string }>('commands', command);
    // At a base, the outbox itself shows what becomes of it.
    return {
      taken: true,
      notice: robot === undefined ? noticeOf('good', `${label}: recorded`, warnings, foreseen) : null,
    };
  },
};

/** Sends commands, and keeps word of the last one for a while. The page never holds one back for later, nor repeats it. */
export function useCommands() {
  const [notice, setNotice] = useState<Notice | null>(null);
  const [doubt, setDoubt] = useState<Doubt | null>(null);

  useEffect(() => {
    if (!notice) return;
    const timer = setTimeout(() => setNotice(null), SHOW_MS[notice.tone]);
    return () => clearTimeout(timer);
  }, [notice]);
  // A question that another has replaced counts as declined.
  useEffect(() => () => doubt?.answer(false), [doubt]);

  const send = useCallback(async (command: Command, label: string, courier = TO_MISSION) => {
    const foreseen = CHECKED_FIRST.includes(command.name) ? await courier.check(command).catch(() => []) : [];
    if (foreseen.length > 0) {
      const insists = await new Promise<boolean>((answer) =>
        setDoubt({ text: `${label}: ${foreseen.join(' ')}`, answer }),
      );
      if (!insists) return false;
    }
    try {
      const { taken, notice } = await courier.deliver(command, label, foreseen);
      setNotice(notice);
      return taken;
    } catch (error) {
      const cause = error instanceof Refusal ? `refused, ${error.message}` : 'no answer. It may not have arrived.';
      setNotice({ tone: 'danger', text: `${label}: ${cause}` });
      return false;
    }
  }, []);

  function settle(sendAnyway: boolean) {
    doubt?.answer(sendAnyway);
    setDoubt(null);
  }
  return { send, notice, dismiss: () => setNotice(null), doubt, settle };
}
