import { describeEntropy } from '../entropy/entropy.ts';
import type { Point } from '../grid/geometry.ts';
import { clock } from '../input/clock.ts';
import type { Command } from '../mission/commands.ts';

export { clock };

export function place({ x, y }: Point): string {
  return `(${x.toFixed(2)}, ${y.toFixed(2)})`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function describeCommand(command: Command): string {
  switch (command.name) {
    case 'entropy':
      return `set ${describeEntropy(command.entropy)}`;
    case 'goto':
      return `go to ${place(command)}`;
    case 'add-zone':
      return `add a ${command.kind} zone${command.id ? ` "${command.id}"` : ''} of ${command.polygon.length} corners`;
    case 'remove-zone':
      return `remove zone "${command.id}"`;
    case 'time-limit':
      return `set the time limit to ${clock(command.durationS)}`;
    case 'note':
      return `note: ${command.text}`;
    case 'home':
      return 'return home';
    case 'skip':
    case 'approve':
      return `${command.name} the goal`;
    default:
      return command.name;
  }
}
