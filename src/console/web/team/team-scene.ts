import { distanceM, type Point } from '../../../grid/geometry.ts';
import { isBehind } from '../../base/wording.ts';
import type { MemberView, TeamView } from '../../team/protocol.ts';
import { isUnheard, troublesOf } from '../../team/wording.ts';
import { HOUSE, ROBOT } from '../map/glyphs.ts';
import type { Pen } from '../map/pen.ts';
import { drawArtifacts, drawPointing, drawZone, type Scene, shortened } from '../map/scene.ts';
import { COLOURS } from '../palette.ts';

const HOUSE_ROOM_PX = 16;

export interface TeamScene extends Pick<Scene, 'map' | 'unsearched' | 'pointedAt' | 'sketch'> {
  team: TeamView;
  trails: Map<string, Point[]>;
  chosen: string | null;
}

/** The newest word on where it is, whoever brought it. */
export const poseOf = ({ passedOn, status }: MemberView) => passedOn?.pose ?? status?.pose ?? null;

function drawWay(pen: Pen, robot: MemberView, trail: Point[], faded: boolean): void {
  const { colour, status, radio, passedOn } = robot;
  const reaches = status?.pose && !(radio && isBehind(radio));
  const stroke = `${colour}${faded ? '50' : 'c0'}`;
  pen.line(reaches && status.pose ? [...trail, status.pose] : trail, { stroke, stridePx: 4 });
  const [pose, goal] = [poseOf(robot), passedOn ? passedOn.goal : (status?.goal ?? status?.proposal)];
  if (!pose || !goal) return;
  pen.line([pose, goal], { stroke, widthPx: 1, dash: [2, 4] });
  pen.disc(goal, 6, { stroke, widthPx: 2 });
}

/** Robots that set off side by side share a house. */
function drawHomes(pen: Pen, homes: Point[]): void {
  for (const [index, home] of homes.entries()) {
    const isNear = (other: Point) => distanceM(other, home) * pen.camera.pxPerM < HOUSE_ROOM_PX;
    if (!homes.slice(0, index).some(isNear))
      pen.glyph({ ...home, yaw: 0 }, HOUSE, { fill: COLOURS.ink, stroke: COLOURS.ground });
  }
}

/** Hollow where it is only the last that was heard. */
function drawRobot(pen: Pen, robot: MemberView, isChosen: boolean): void {
  const [{ colour }, pose] = [robot, poseOf(robot)];
  if (!pose) return;
  const old = isUnheard(robot);
  if (isChosen) pen.disc(pose, 20, { fill: `${colour}30`, stroke: colour, widthPx: 2 });
  if (old) pen.disc(pose, 15, { stroke: colour, dash: [4, 4] });
  pen.glyph(pose, ROBOT, old ? { fill: COLOURS.ground, stroke: colour } : { fill: colour, stroke: COLOURS.ground });
}

/** Above the robot, or where a teammate's name is in the way, below it. */
function drawName(pen: Pen, robot: MemberView): void {
  const pose = poseOf(robot);
  const text = `${troublesOf(robot).length > 0 ? '⚠ ' : ''}${shortened(robot.name)}`;
  if (pose && !pen.label(text, pose, robot.colour, 17, true)) pen.label(text, pose, robot.colour, -26, true);
}

/** Back to front. */
export function drawTeam(pen: Pen, scene: TeamScene): void {
  const { team, chosen } = scene;
  const robots = team.robots.toSorted((a, b) => Number(a.name === chosen) - Number(b.name === chosen));
  if (scene.map) pen.picture(scene.map);
  if (scene.unsearched) pen.picture(scene.unsearched);
  for (const zone of team.zones) drawZone(pen, zone);
  for (const robot of robots)
    drawWay(pen, robot, scene.trails.get(robot.name) ?? [], chosen !== null && robot.name !== chosen);
  drawHomes(
    pen,
    team.robots.flatMap(({ status }) => status?.home ?? []),
  );
  // Before the artifacts, whose labels then make way.
  for (const robot of robots.toReversed()) drawName(pen, robot);
  drawArtifacts(pen, team.artifacts);
  for (const robot of robots) drawRobot(pen, robot, robot.name === chosen);
  drawPointing(pen, scene);
}
