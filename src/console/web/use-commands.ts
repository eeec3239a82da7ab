import { useCallback, useEffect, useState } from 'preact/hooks';
import type { z } from 'zod';
import type { commandSchema } from '../../mission/commands.ts';
import { Refusal, request } from './api.ts';

const ANSWER_WITHIN_MS = 5000;
const SHOW_MS = { done: 2500, failed: 12_000 };

/** Resolves to whether the command is in the journal. */
export type Send = (command: z.input<typeof commandSchema>, label: string) => Promise<boolean>;

export interface Receipt {
  result: 'done' | 'failed';
  text: string;
}

/** Sends commands, and keeps word of the last one for a few seconds. Nothing is queued or sent twice. */
export function useCommands(): { send: Send; receipt: Receipt | null } {
  const [receipt, setReceipt] = useState<Receipt | null>(null);

  useEffect(() => {
    if (!receipt) return;
    const timer = setTimeout(() => setReceipt(null), SHOW_MS[receipt.result]);
    return () => clearTimeout(timer);
  }, [receipt]);

  const send = useCallback<Send>(async (command, label) => {
    try {
      await request('commands', { body: command, signal: AbortSignal.timeout(ANSWER_WITHIN_MS) });
      setReceipt({ result: 'done', text: `${label}: recorded` });
      return true;
    } catch (error) {
      const cause = error instanceof Refusal ? `refused, ${error.message}` : 'no answer. It may not have arrived.';
      setReceipt({ result: 'failed', text: `${label}: ${cause}` });
      return false;
    }
  }, []);

  return { send, receipt };
}
