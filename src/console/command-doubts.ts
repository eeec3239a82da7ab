import { distanceM, type Point } from '../grid/geometry.ts';
import { type GridGeometry, toGrid } from '../grid/grid.ts';
import type { Command } from '../mission/commands.ts';
import type { Subject } from './subject.ts';
import { whyAlphaIsIdle } from './wording.ts';

/** A place this far beyond the map's edge was more likely typed in centimetres, or in another frame. */
const FAR_OFF_M = 50;

/** From the map to the box round the points; 0 where they overlap. */
function offMapM(map: GridGeometry, points: Point[]): number {
  const cells = points.map((point) => toGrid(map, point));
  const gap = (values: number[], side: number) => Math.max(0, Math.min(...values) - side, -Math.max(...values));
  const apart = {
    x: gap(
      cells.map(({ x }) => x),
      map.width,
    ),
    y: gap(
      cells.map(({ y }) => y),
      map.height,
    ),
  };
  return distanceM(apart, { x: 0, y: 0 }) * map.resolutionM;
}

export function placesIn(command: Command): Point[] {
  if (command.name === 'add-zone') return command.polygon.map(([x, y]) => ({ x, y }));
  return command.name === 'goto' || command.name === 'pin' ? [command] : [];
}

/** What the console adds to the mission's own warnings on a command. */
export function commandDoubts(subject: Subject, command: Command): string[] {
  const { map } = subject.history;
  const places = placesIn(command);
  const offM = map && places.length > 0 ? offMapM(map, places) : 0;
  const setsAlpha = command.name === 'entropy' || (command.name === 'add-zone' && command.kind === 'alpha');
  return [
    offM > FAR_OFF_M && `That lies ${Math.round(offM)} m off the map. Places are metres in the map's frame.`,
    setsAlpha && whyAlphaIsIdle(subject.started.settings, subject.latest().mapKind),
  ].filter((doubt) => typeof doubt === 'string');
}
