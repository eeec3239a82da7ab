import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Context, Handler } from 'hono';
import { z } from 'zod';
import { type Box, blankFor, knownBox, paint, type Sheet, sheetOf } from '../../audit/team/joined-map.ts';
import { placedMap } from '../../audit/team/placing.ts';
import { geometryOf, type OccupancyGrid } from '../../grid/grid.ts';
import { numeric } from '../../input/fields.ts';
import { validated } from '../../input/problems.ts';
import { unsearchedGrid } from '../../planner/search-layer.ts';
import { plannerSettings } from '../../settings/settings.ts';
import { Turnstile } from '../limits.ts';
import { type Packed, packedRuns, pictureResponse } from '../map-route.ts';
import { packRuns } from '../raster.ts';
import type { Subject } from '../subject.ts';
import { joinedMapSeq, type Member } from './member.ts';
import type { Team } from './team.ts';

const MOST_WAITING = 16;
const LARGEST_SIDE_PX = 4096;

const side = numeric(z.number().min(1)).default(1024);
const query = z.strictObject({
  layer: z.enum(['occupancy', 'unsearched']).default('occupancy'),
  timeS: numeric(z.number().min(0)).optional(),
  have: numeric(z.int()).optional(),
  widthPx: side,
  heightPx: side,
  /** With a zoom, the picture is of the ground round `x` and `y`; without, of all that is known. */
  pxPerM: numeric(z.number().min(1e-6)).optional(),
  x: numeric().default(0),
  y: numeric().default(0),
});
type Layer = z.output<typeof query>['layer'];
type Window = Omit<z.output<typeof query>, 'layer' | 'timeS' | 'have'>;

function shownBox(known: Box, { widthPx, heightPx, pxPerM, x, y }: Window): Box {
  if (!pxPerM) return known;
  const across = (value: number) => Math.min(known.right, Math.max(known.left, value));
  const up = (value: number) => Math.min(known.top, Math.max(known.bottom, value));
  const [halfWidthM, halfHeightM] = [widthPx / pxPerM / 2, heightPx / pxPerM / 2];
  return {
    left: across(x - halfWidthM),
    right: across(x + halfWidthM),
    bottom: up(y - halfHeightM),
    top: up(y + halfHeightM),
  };
}

/** All the floor of a robot without a camera is unsearched. */
async function unsearchedBy(subject: Subject, mapSeq: number): Promise<OccupancyGrid | null> {
  const { settings } = subject.started;
  if (settings.search) return subject.map('unsearched', mapSeq);
  const grid = await subject.map('occupancy', mapSeq);
  const searched = new Uint8Array(grid?.cells.length ?? 0);
  return grid && unsearchedGrid({ grid, looks: null, searched }, plannerSettings(settings));
}

const isBetterSearched = (shade: number, other: number) => shade < other;

/** One layer of the joined map, with no more cells than the page has pixels for, however many robots there are. */
function joinedLayer(team: Team, layer: Layer) {
  const turnstile = new Turnstile('maps', MOST_WAITING);
  /** Only a map that has changed is searched for its known cells again. */
  const sheets = new Map<string, { mapSeq: number; sheet: Sheet }>();
  let last: { key: string; packed: Packed | null } | null = null;

  async function sheetFor({ desk, seat, mapSeq }: Member): Promise<Sheet | null> {
    if (!seat || mapSeq === null) return null;
    const kept = sheets.get(desk.name);
    if (kept?.mapSeq === mapSeq) return kept.sheet;
    const grid = layer === 'occupancy' ? seat.subject.peekMap(mapSeq) : await unsearchedBy(seat.subject, mapSeq);
    if (!grid) return null;
    const sheet = sheetOf(placedMap(seat.frame, grid));
    sheets.set(desk.name, { mapSeq, sheet });
    return sheet;
  }

  async function draw(members: Member[], window: Window): Promise<Packed | null> {
    let costMs = 0;
    const timed = async <Result>(work: () => Result) => {
      // A stop never waits for more than one robot's map.
      await yieldToEventLoop();
      const startMs = performance.now();
      const result = await work();
      costMs += performance.now() - startMs;
      return result;
    };
    const all: Sheet[] = [];
    for (const member of members) {
      const sheet = await timed(() => sheetFor(member));
      if (sheet) all.push(sheet);
    }
    const known = knownBox(all);
    if (!known) return null;
    const box = shownBox(known, window);
    const [widthM, heightM] = [box.right - box.left, box.top - box.bottom];
    const pixelM = window.pxPerM ? 1 / window.pxPerM : Math.max(widthM / window.widthPx, heightM / window.heightPx);
    const resolutionM = Math.max(pixelM, Math.max(widthM, heightM) / LARGEST_SIDE_PX);
    const joined = blankFor(all, box, resolutionM);
    for (const sheet of all)
      await timed(() => paint(joined, sheet, layer === 'unsearched' ? isBetterSearched : undefined));
    const runs = await timed(() => packRuns(joined.cells));
    const corners = [
      { x: known.left, y: known.bottom },
      { x: known.right, y: known.top },
    ];
    const header = { ...geometryOf(joined), corners, seq: joinedMapSeq(members), costMs: Math.ceil(costMs) };
    return packedRuns(header, runs);
  }

  return (c: Context, { timeS, have }: { timeS?: number; have?: number }, window: Window) =>
    turnstile.pass(async () => {
      const members = team.members(timeS);
      const seq = joinedMapSeq(members);
      if (seq === have) return c.body(null, 304);
      const key = JSON.stringify([seq, window]);
      if (last?.key !== key) last = { key, packed: await draw(members, window) };
      return last.packed ? pictureResponse(c, last.packed) : c.body(null, 204);
    });
}

/** The layers are joined apart, so that the plain map never waits for the slow one. */
export function pictureRoute(team: Team): Handler {
  const layers = { occupancy: joinedLayer(team, 'occupancy'), unsearched: joinedLayer(team, 'unsearched') };
  return (c) => {
    const { layer, timeS, have, ...window } = validated(query, c.req.query());
    return layers[layer](c, { timeS, have }, window);
  };
}
