import { describeEntropy } from '../entropy/entropy.ts';
import type { Point } from '../grid/geometry.ts';
import type { Command } from '../mission/commands.ts';

/** Mission time as minutes and seconds, with hours once there are any. */
export function clock(timeS: number): string {
  const whole = Math.floor(timeS);
  const pad = (value: number) => String(value).padStart(2, '0');
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours > 0 ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}`;
}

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
