import { useState } from 'preact/hooks';
import { place } from '../../../audit/words.ts';
import { distanceM, type Point, rounded } from '../../../grid/geometry.ts';
import { polygonFault } from '../../../settings/polygon-slips.ts';
import type { Send } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';

/** A click this near the first corner closes the zone; one this near the last is the same click twice. */
const SNAP_PX = 10;

const ZONE_NAMES = { 'keep-out': 'Keep-out zone', boundary: 'Boundary', alpha: 'α zone' };

export type Tool = 'goto' | 'pin' | keyof typeof ZONE_NAMES;

/** The tools that turn clicks on the map into commands. */
export function useTools(send: Send | null, pxPerM: number) {
  const [chosen, setChosen] = useState<Tool | null>(null);
  const [corners, setCorners] = useState<Point[]>([]);
  /** What is typed beside a tool: the α of a zone, and the label of a pin. */
  const [typed, setTyped] = useState({ alpha: '0.3', label: '' });
  const tool = send ? chosen : null;
  const zoneKind = tool === 'goto' || tool === 'pin' ? null : tool;

  const polygon = corners.map(({ x, y }): [number, number] => [x, y]);
  const misshapen = corners.length >= 3 && polygonFault(polygon, tool ?? undefined) !== null;

  function choose(next: Tool | null) {
    setChosen(next === tool ? null : next);
    setCorners([]);
  }

  async function finish() {
    if (!send || !zoneKind || corners.length < 3 || misshapen) return;
    choose(null);
    const alpha = zoneKind === 'alpha' ? typed.alpha : undefined;
    if (await send({ name: 'add-zone', kind: zoneKind, alpha, polygon }, ZONE_NAMES[zoneKind])) return;
    // The drawing is not lost with a refused, declined or unanswered command.
    setChosen(tool);
    setCorners(corners);
  }

  function pick(clicked: Point) {
    if (!send || tool === null) return;
    const point = { x: rounded(clicked.x, 2), y: rounded(clicked.y, 2) };
    const near = (corner: Point | undefined) => corner && distanceM(corner, point) * pxPerM < SNAP_PX;
    if (tool === 'goto') {
      choose(null);
      void send({ name: 'goto', ...point }, `Go to ${place(point)}`);
    } else if (tool === 'pin') {
      choose(null);
      void send({ name: 'pin', ...point, label: typed.label.trim() || undefined }, `Pin at ${place(point)}`);
    } else if (near(corners[0]) || near(corners.at(-1))) {
      void finish();
    } else {
      setCorners([...corners, point]);
    }
  }

  const undo = () => setCorners(corners.slice(0, -1));
  useKeys({
    g: () => choose('goto'),
    z: () => choose('keep-out'),
    b: () => choose('boundary'),
    v: () => choose('alpha'),
    x: () => choose('pin'),
    Enter: tool !== null && finish,
    Backspace: tool !== null && undo,
    Escape: () => choose(null),
  });

  return { tool, zoneKind, typed, setTyped, corners, misshapen, undo, choose, pick, finish };
}
