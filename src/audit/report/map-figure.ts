import type { Point } from '../../grid/geometry.ts';
import { type OccupancyGrid, toGrid } from '../../grid/grid.ts';
import { type Html, html, legend } from '../html.ts';
import { knownRect } from '../known-rect.ts';
import { clock } from '../words.ts';
import { mapImage } from './map-image.ts';
import { hasFailed, type MissionRecord } from './record.ts';

const COLOURS = {
  path: '#0072b2',
  start: '#009e73',
  end: '#000000',
  failed: '#d55e00',
  'keep-out': '#cc79a7',
  boundary: '#e69f00',
  alpha: '#56b4e9',
  artifact: '#f0e442',
};
const SCALE_BARS_M = [1000, 500, 200, 100, 50, 20, 10, 5, 2, 1, 0.5];

export interface Drawing {
  title: string;
  map: OccupancyGrid | null;
  paths: { label: string; colour: string; poses: Point[] }[];
  failed: (Point & { text: string })[];
  polygons: MissionRecord['polygons'];
  artifacts: (Point & { id: number; label: string; verdict: string })[];
}

export function failedGoals(record: MissionRecord): Drawing['failed'] {
  return record.goals.filter(hasFailed).map(({ goal: { x, y, goalId, timeS }, outcome }) => ({
    x,
    y,
    text: `Goal ${goalId}, ${clock(timeS)}: ${outcome?.status}`,
  }));
}

/** The last map, with the path, the goals and the zones on it. */
export function mapFigure(record: MissionRecord): Html {
  const { map, polygons, artifacts } = record;
  const paths = [{ label: 'path', colour: COLOURS.path, poses: record.all('pose') }];
  return drawMap({
    title: "The map and the robot's path",
    map,
    paths,
    failed: failedGoals(record),
    polygons,
    artifacts,
  });
}

/** The drawing's units are cells. */
export function drawMap({ title, map, paths, failed, polygons, artifacts }: Drawing): Html {
  if (!map?.cells.length) return html`<p class="note">No map was recorded.</p>`;
  const rect = knownRect(map) ?? { col: 0, row: 0, width: map.width, height: map.height };
  const unit = Math.max(rect.width, rect.height * 1.3) / 100;
  const at = (point: Point) => {
    const { x, y } = toGrid(map, point);
    return [(x - rect.col).toFixed(1), (rect.row + rect.height - y).toFixed(1)];
  };
  const points = (list: Point[]) => list.map((point) => at(point).join()).join(' ');
  const mark = (point: Point, radius: number, colour: string, title: string) => {
    const [x, y] = at(point);
    return html`<circle cx="${x}" cy="${y}" r="${radius * unit}" fill="${colour}" stroke="#fff" stroke-width="${unit / 8}"><title>${title}</title></circle>`;
  };

  const zones = polygons.map(
    ({ kind, polygon, alpha }) =>
      html`<polygon points="${points(polygon.map(([x, y]) => ({ x, y })))}" stroke="${COLOURS[kind]}" stroke-width="${unit / 4}" fill="${kind === 'keep-out' ? `${COLOURS[kind]}55` : 'none'}"><title>${alpha === undefined ? kind : `α = ${alpha}`}</title></polygon>`,
  );
  const found = artifacts.filter(({ verdict }) => verdict !== 'rejected');
  const pins = found.map((artifact) => {
    const [x, y] = at(artifact);
    return html`<g><title>${artifact.label}, ${artifact.verdict}</title><circle cx="${x}" cy="${y}" r="${1.6 * unit}" fill="${COLOURS.artifact}" stroke="#000" stroke-width="${unit / 8}"/>
<text x="${x}" y="${y}" font-size="${2 * unit}" text-anchor="middle" dominant-baseline="central">${artifact.id}</text></g>`;
  });
  const barM = SCALE_BARS_M.find((lengthM) => lengthM / map.resolutionM < rect.width / 3) ?? 0.1;
  const [barCells, barY] = [barM / map.resolutionM, rect.height + 2.5 * unit];
  const key = [
    ...paths,
    { label: 'start', colour: COLOURS.start },
    { label: 'last pose', colour: COLOURS.end },
    ...(failed.length > 0 ? [{ label: 'failed goal', colour: COLOURS.failed }] : []),
    ...[...new Set(polygons.map(({ kind }) => kind))].map((kind) => ({
      label: kind === 'alpha' ? 'α zone' : kind,
      colour: COLOURS[kind],
    })),
    ...(found.length > 0 ? [{ label: 'artifact', colour: COLOURS.artifact }] : []),
    { label: 'unknown', colour: '#d6d6d6' },
  ];
  return html`${legend(key)}
<svg role="img" aria-label="${title}" viewBox="0 0 ${rect.width} ${rect.height + 5 * unit}" preserveAspectRatio="xMinYMin" style="width:100%;max-height:620px">
<image href="${mapImage(map, rect)}" width="${rect.width}" height="${rect.height}" preserveAspectRatio="none" style="image-rendering:${rect.width < 500 ? 'pixelated' : 'auto'}"/>
<svg width="${rect.width}" height="${rect.height}">${zones}
${paths.map(({ poses, colour }) => html`<polyline points="${points(poses)}" fill="none" stroke="${colour}" stroke-width="${unit / 4}" stroke-opacity=".8" stroke-linejoin="round"/>`)}
${failed.map((goal) => mark(goal, 0.7, COLOURS.failed, goal.text))}
${pins}
${paths.map(({ poses }) => poses.slice(0, 1).map((pose) => mark(pose, 1.1, COLOURS.start, 'Start')))}
${paths.map(({ poses, label }) => poses.slice(-1).map((pose) => mark(pose, 0.6, COLOURS.end, paths.length > 1 ? `Last pose of ${label}` : 'Last pose')))}</svg>
<path d="M0 ${barY}h${barCells}" stroke="#1b1f24" stroke-width="${unit / 3}"/>
<text x="${barCells + unit}" y="${barY}" font-size="${2.2 * unit}" dominant-baseline="middle">${barM} m</text>
</svg>`;
}
