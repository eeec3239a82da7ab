import { setTimeout as sleep } from 'node:timers/promises';
import type { ServedConsole } from '../console/server.ts';
import type { Responder } from '../radio/responder.ts';

const RECHECK_MS = 300;
/** Even when told to leave, a base in contact gets this long to learn how the mission ended. */
const LAST_COPY_MS = 3000;

/**
 * After the mission's end, serves on until `leaving` while someone is at the terminal or has the page open, or a base
 * lacks part of the journal. `hadBase` tells of one that called before a resume.
 */
export async function serveOn(
  served: ServedConsole & { responder?: Responder },
  leaving: AbortSignal,
  { stay, hadBase }: { stay?: boolean; hadBase: boolean },
): Promise<void> {
  const { responder } = served;
  const owesBase = () =>
    responder &&
    (hadBase || responder.hasBeenCalled) &&
    responder.inReach() &&
    (!responder.isCopied || responder.isBeingCopied);
  const wanted = () => !leaving.aborted && (stay || process.stdin.isTTY || served.viewers() > 0 || owesBase());
  if (wanted())
    console.error(`The console stays open at ${served.url}${owesBase() ? ' for the base' : ''} (Ctrl-C to leave)`);
  // Even when told to leave, an open page gets the time to learn that the mission ended.
  if (served.viewers() > 0) await sleep(RECHECK_MS);
  while (wanted()) await sleep(RECHECK_MS);
  for (let ms = 0; ms < LAST_COPY_MS && owesBase(); ms += RECHECK_MS) await sleep(RECHECK_MS);
}
