import { describeEntropy } from '../entropy/entropy.ts';
import { type Point, wrapRad } from '../grid/geometry.ts';
import { clock } from '../input/clock.ts';
import type { Command } from '../mission/commands.ts';

export { clock };

export function place({ x, y }: Point): string {
  return `(${x.toFixed(2)}, ${y.toFixed(2)})`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A length of time with its units, such as "45 s" or "1 h 30 min". */
export function duration(totalS: number): string {
  const parts = {
    h: Math.floor(totalS / 3600),
    min: Math.floor(totalS / 60) % 60,
    s: Number((totalS % 60).toFixed(1)),
  };
  return (
    Object.entries(parts)
      .flatMap(([unit, count]) => (count > 0 ? `${count} ${unit}` : []))
      .join(' ') || '0 s'
  );
}

export function describeArtifact(artifact: Point & { id: number; label: string }): string {
  return `artifact ${artifact.id}, "${artifact.label}", at ${place(artifact)}`;
}

function describeZone({ kind, id, alpha, polygon }: Extract<Command, { name: 'add-zone' }>): string {
  const span = (values: number[]) => Number((Math.max(...values) - Math.min(...values)).toFixed(2));
  const size = `${span(polygon.map(([x]) => x))} m by ${span(polygon.map(([, y]) => y))} m`;
  return `${kind === 'alpha' ? `an α = ${alpha}` : `a ${kind}`} zone${id ? ` "${id}"` : ''} of ${polygon.length} corners, ${size}`;
}

export function describeCommand(command: Command): string {
  switch (command.name) {
    case 'entropy':
      return `set ${describeEntropy(command.entropy)}`;
    case 'goto':
      return `go to ${place(command)} m${command.yaw === undefined ? '' : `, facing ${Math.round((180 * wrapRad(command.yaw)) / Math.PI)}°`}`;
    case 'add-zone':
      return `add ${describeZone(command)}`;
    case 'remove-zone':
      return `remove zone "${command.id}"`;
    case 'time-limit':
      return `set the time limit to ${duration(command.durationS)} from the start`;
    case 'note':
      return `note: ${command.text}`;
    case 'home':
      return 'return home';
    case 'skip':
    case 'approve':
      return `${command.name} the goal`;
    case 'stop':
      return command.force ? 'stop without waiting for confirmation' : 'stop';
    case 'pin':
      return `pin ${command.label ? `"${command.label}"` : 'an artifact'} at ${place(command)} m`;
    case 'confirm':
    case 'reject':
      return `${command.name} artifact ${command.artifact}`;
    case 'rename':
      return `rename artifact ${command.artifact} to "${command.label}"`;
    case 'look':
      return `look closer at artifact ${command.artifact}`;
    default:
      return command.name;
  }
}
