import type { Command } from '../mission/commands.ts';

/** A command at the base. Its times are the base's, in seconds since 1970. */
export interface OutboxEntry {
  n: number;
  command: Command;
  status: 'waiting' | 'delivered' | 'refused' | 'expired' | 'withdrawn';
  postedAtS: number;
  settledAtS?: number;
  expiresAtS: number | null;
  /** It has gone on the air, so only the robot can say what became of it. */
  sent: boolean;
  /** The operator has withdrawn it since, which holds unless the robot had it already. */
  recalled: boolean;
  why?: string;
  warnings?: string[];
}
