import { distanceM, type Point, type Pose } from '../../../grid/geometry.ts';
import type { GoalPurpose } from '../../../mission/events.ts';
import type { Artifact, MissionStatus } from '../../../mission/status.ts';
import type { Zone } from '../../../planner/types.ts';
import { mean } from '../../../study/statistics.ts';
import { COLOURS } from '../palette.ts';
import type { Ranked } from '../ranking.ts';
import { DIAMOND, HOUSE, ROBOT, STAR } from './glyphs.ts';
import type { Pen } from './pen.ts';
import type { Picture } from './use-map-picture.ts';

const NUMBERED_RANKS = 5;
const NUMBER_ROOM_PX = 30;
const GOAL_LABELS: Record<GoalPurpose, string> = {
  frontier: 'Goal',
  probe: 'Look',
  operator: 'Your goal',
  contact: 'Radio',
  home: '',
};
const LONGEST_LABEL = 16;

/** Where another entropy would go. */
export interface Alternative extends Point {
  label: string;
  route: [number, number][];
}

export interface Scene {
  map: Picture | undefined;
  unsearched: Picture | undefined;
  mask: Picture | undefined;
  status: MissionStatus;
  /** At a base: the robot is drawn where it was last heard, and may be far from there. */
  outOfContact: boolean;
  /** At a base: the way from the trail's end to the robot has not been copied yet. */
  aheadOfMap: boolean;
  body: { radius: number; footprint?: [number, number][] };
  trail: Point[];
  route: [number, number][];
  frontiers: Ranked[];
  alternative: Alternative | null;
  /** The candidate under the pointer in the list. */
  pointedAt: Point | null;
  /** The zone being drawn. */
  sketch: { kind: keyof typeof ZONE_STYLES; corners: Point[] } | null;
}

const ZONE_STYLES = {
  'keep-out': { stroke: COLOURS.keepOut, fill: `${COLOURS.keepOut}40`, widthPx: 2 },
  boundary: { stroke: COLOURS.boundary, widthPx: 2.5, dash: [10, 6] },
  alpha: { stroke: COLOURS.other, fill: `${COLOURS.other}14`, widthPx: 2, dash: [3, 4] },
};

export const shortened = (text: string) =>
  text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
const asPoints = (pairs: [number, number][]) => pairs.map(([x, y]) => ({ x, y }));

/** Back to front. */
export function drawScene(pen: Pen, scene: Scene): void {
  const { status, alternative } = scene;
  if (scene.map) pen.picture(scene.map);
  if (scene.unsearched) pen.picture(scene.unsearched);
  if (scene.mask) pen.picture(scene.mask);
  for (const zone of status.zones) drawZone(pen, zone);
  pen.line(status.pose && !scene.aheadOfMap ? [...scene.trail, status.pose] : scene.trail, {
    stroke: `${COLOURS.trail}c0`,
    stridePx: 6,
  });
  if (alternative) pen.line(asPoints(alternative.route), { stroke: COLOURS.other, widthPx: 2.5, dash: [6, 5] });
  pen.line(asPoints(scene.route), { stroke: COLOURS.goal, widthPx: 2.5 });
  drawFrontiers(pen, scene.frontiers);
  drawArtifacts(pen, status.artifacts);
  if (status.home) {
    pen.glyph({ ...status.home, yaw: 0 }, HOUSE, { fill: COLOURS.ink, stroke: COLOURS.ground });
    pen.label('Home', status.home, COLOURS.ink, -20);
  }
  if (status.goal) {
    const { cancelling, purpose } = status.goal;
    drawGoal(pen, status.goal, cancelling ? 'Cancelling' : GOAL_LABELS[purpose], cancelling !== null);
  }
  if (status.proposal) drawGoal(pen, status.proposal, 'Approve?', true);
  if (status.queued) drawGoal(pen, { ...status.queued, radiusM: 0 }, 'Queued', true);
  if (status.pose) drawRobot(pen, status.pose, scene.body);
  if (status.pose && scene.outOfContact) {
    pen.disc(status.pose, 20, { stroke: COLOURS.ink, widthPx: 2, dash: [4, 4] });
    pen.label('Last contact', status.pose, COLOURS.ink, 26);
  }
  if (alternative) {
    pen.glyph({ ...alternative, yaw: 0 }, DIAMOND, { stroke: COLOURS.other, widthPx: 2.5 });
    pen.label(alternative.label, alternative, COLOURS.other, -28);
  }
  drawPointing(pen, scene);
}

export function drawPointing(pen: Pen, { pointedAt, sketch }: Pick<Scene, 'pointedAt' | 'sketch'>): void {
  if (pointedAt) pen.disc(pointedAt, 15, { stroke: COLOURS.ink, widthPx: 2.5 });
  if (sketch) {
    pen.line(sketch.corners, ZONE_STYLES[sketch.kind], true);
    for (const corner of sketch.corners) pen.disc(corner, 4, { fill: COLOURS.ink });
  }
}

export function drawZone(pen: Pen, zone: Zone): void {
  if (zone.kind === 'mask') return;
  const corners = asPoints(zone.polygon);
  const style = ZONE_STYLES[zone.kind];
  pen.line(corners, style, true);
  const top = corners.reduce((highest, corner) => (corner.y > highest.y ? corner : highest));
  const middle = { x: mean(corners.map(({ x }) => x)), y: mean(corners.map(({ y }) => y)) };
  // A boundary's middle is where the mission takes place.
  pen.label(
    zone.kind === 'alpha' ? `${zone.id}: α = ${zone.alpha}` : zone.id,
    zone.kind === 'boundary' ? top : middle,
    style.stroke,
    zone.kind === 'boundary' ? 7 : -4,
  );
}

function drawFrontiers(pen: Pen, frontiers: Ranked[]): void {
  for (const { candidate, rank, share, colour } of frontiers.toReversed()) {
    if (rank === null) pen.disc(candidate, 2.5, { stroke: COLOURS.faint, widthPx: 1 });
    else pen.disc(candidate, 3.5 + 3 * share, { fill: colour, stroke: COLOURS.ground, widthPx: 1 });
  }
  const best = frontiers.slice(0, NUMBERED_RANKS);
  best.forEach(({ candidate, rank }, index) => {
    const isNear = (better: Ranked) => distanceM(better.candidate, candidate) * pen.camera.pxPerM < NUMBER_ROOM_PX;
    if (index > 0 && rank !== null && !best.slice(0, index).some(isNear))
      pen.label(String(rank), candidate, COLOURS.ink, 9);
  });
}

function drawGoal(pen: Pen, goal: Point & { radiusM: number }, label: string, tentative: boolean): void {
  const regionPx = goal.radiusM * pen.camera.pxPerM;
  const ringPx = Math.max(10, regionPx);
  pen.disc(goal, regionPx, { fill: `${COLOURS.goal}55` });
  pen.disc(goal, ringPx, { stroke: COLOURS.goal, widthPx: 2.5, dash: tentative ? [5, 4] : [] });
  pen.label(label, goal, COLOURS.goal, ringPx + 6);
}

/** Hollow until the operator has confirmed them. The newest have first claim to a label. */
export function drawArtifacts(
  pen: Pen,
  artifacts: readonly (Point & Pick<Artifact, 'label' | 'verdict'> & { id: number | string })[],
): void {
  for (const { verdict, x, y } of artifacts) {
    const fill = verdict === 'confirmed' ? COLOURS.boundary : COLOURS.ground;
    pen.glyph({ x, y, yaw: 0 }, STAR, { fill, stroke: verdict === 'rejected' ? COLOURS.faint : COLOURS.ink });
  }
  for (const { id, label, verdict, ...at } of artifacts.toReversed()) {
    if (verdict !== 'rejected')
      pen.label(`${id} ${shortened(label)}${verdict === 'confirmed' ? '' : '?'}`, at, COLOURS.ink, 13, true);
  }
}

function drawRobot(pen: Pen, pose: Pose, { radius, footprint }: Scene['body']): void {
  const { pxPerM } = pen.camera;
  // The halo makes a small robot easy to find. Once the outline is large enough to see, it would only mislead.
  const outline = footprint?.map((corner) => corner.map((metres) => metres * pxPerM));
  const outlineShows = outline?.some((corner) => Math.hypot(...corner) > 15);
  if (!outlineShows) pen.disc(pose, outline ? 15 : Math.max(15, radius * pxPerM), { fill: `${COLOURS.trail}45` });
  if (outline) pen.glyph(pose, outline, { fill: `${COLOURS.trail}45`, stroke: COLOURS.trail });
  pen.glyph(pose, ROBOT, { fill: COLOURS.trail, stroke: COLOURS.ink, widthPx: 1.5 });
}
