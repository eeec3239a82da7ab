import { useCallback, useEffect, useState } from 'preact/hooks';
import type { z } from 'zod';
import type { commandSchema } from '../../mission/commands.ts';
import { Refusal, requestJson } from './api.ts';

const ANSWER_WITHIN_MS = 5000;
const SHOW_MS = { good: 2500, warning: 30_000, danger: 12_000 };

type Command = z.input<typeof commandSchema>;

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

async function post(path: 'check' | 'commands', body: Command): Promise<{ warnings: string[]; inOutbox: boolean }> {
  const signal = AbortSignal.timeout(ANSWER_WITHIN_MS);
  const { warnings = [], robot } = await requestJson<{ warnings?: string[]; robot?: string }>(path, { body, signal });
  return { warnings, inOutbox: robot !== undefined };
}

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

  const send = useCallback<Send>(async (command, label) => {
    const foreseen =
      (CHECKED_FIRST.includes(command.name) && (await post('check', command).catch(() => null))?.warnings) || [];
    if (foreseen.length > 0) {
      const insists = await new Promise<boolean>((answer) =>
        setDoubt({ text: `${label}: ${foreseen.join(' ')}`, answer }),
      );
      if (!insists) return false;
    }
    try {
      const receipt = await post('commands', command);
      // The outbox itself shows what becomes of it.
      if (receipt.inOutbox) {
        setNotice(null);
        return true;
      }
      const warnings = receipt.warnings.filter((warning) => !foreseen.includes(warning));
      setNotice({
        tone: warnings.length > 0 ? 'warning' : 'good',
        text: [`${label}: recorded`, ...warnings].join('. ').replaceAll('.. ', '. '),
      });
      return true;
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
