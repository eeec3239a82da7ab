import type { TeamReceipt } from '../../team/protocol.ts';
import { fatesText, warningsOf, wasTaken } from '../../team/wording.ts';
import { type Command, type Courier, noticeOf, post } from '../use-commands.ts';

/** Takes a command to these robots, or with null to all. Places are in the team's frame. */
export function courierTo(robots: string[] | null): Courier {
  const order = (command: Command) => ({ command, robots: robots ?? undefined });
  return {
    check: async (command) => warningsOf(await post<TeamReceipt>('/team/check', order(command))),
    async deliver(command, label, foreseen) {
      const receipt = await post<TeamReceipt>('/team/commands', order(command));
      const has = (wanted: string) => receipt.fates.some(({ status }) => status === wanted);
      const tone = !wasTaken(receipt) ? 'danger' : has('waiting') ? 'warning' : 'good';
      return {
        taken: has('recorded') || has('waiting'),
        notice: noticeOf(tone, `${label}: ${fatesText(receipt)}`, warningsOf(receipt), foreseen),
      };
    },
  };
}
