import { distanceM, type Point, type Pose, rounded } from '../grid/geometry.ts';
import { cellCentre } from '../grid/grid.ts';
import { clearancesOf } from '../grid/outline.ts';
import { InputError } from '../input/errors.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { type MemberMission, teamMembers } from '../settings/team-members.ts';
import { artifactsOf } from './artifacts.ts';
import { sweepableCells } from './floor.ts';
import { FloorWalker } from './floor-walker.ts';
import { checkStart, nearestSolid, type World } from './world.ts';

/** Between two robots that set off together, and between each and the walls. */
const GAP_M = 0.3;
const BESIDE_WITHIN_M = 20;

interface Stand {
  at: Point;
  radiusM: number;
}

/** The nearest place to the world's start where a robot can turn clear of the others; else the start itself. */
function placeBeside({ grid, start }: World, walker: FloorWalker, radiusM: number, taken: Stand[]): Pose {
  const isClear = (point: Point) =>
    taken.every((other) => distanceM(other.at, point) >= other.radiusM + radiusM + GAP_M);
  if (isClear(start)) return start;
  let place = start;
  walker.walk(start, BESIDE_WITHIN_M, (cell) => {
    const centre = cellCentre(grid, cell);
    const fits = isClear(centre) && nearestSolid(grid, centre, radiusM + GAP_M).cell < 0;
    if (fits) place = { x: rounded(centre.x, 3), y: rounded(centre.y, 3), yaw: start.yaw };
    return fits;
  });
  return place;
}

/** Each robot's mission, with its start, the artifacts and the base's place spelt out, so that its journal stands alone. */
export function placeTeam(team: MissionSettings, world: World): MemberMission[] {
  const { grid, start } = world;
  const members = teamMembers(team);
  const searches = members.some(({ search }) => search);
  const artifacts = (searches ? artifactsOf(grid, sweepableCells(grid, start, team), team) : []).map(
    ({ kind, x, y }) => ({ kind, at: [x, y] satisfies [number, number] }),
  );
  const ownStarts = members.map((_, i) => team.team?.[i].sim?.start);
  const radiusOf = (i: number) => clearancesOf(members[i].robot).turnM;
  const taken = ownStarts.flatMap((own, i) => (own ? [{ at: { x: own[0], y: own[1] }, radiusM: radiusOf(i) }] : []));
  const walker = new FloorWalker(grid);
  return members.map((member, i) => {
    const { sim, search } = member;
    if (!sim) throw new InputError('a team needs "sim"');
    const own = ownStarts[i];
    const at = own ? { x: own[0], y: own[1], yaw: own[2] ?? 0 } : placeBeside(world, walker, radiusOf(i), taken);
    checkStart(grid, at, `team[${i}] (${member.member.name})`, member);
    if (!own) taken.push({ at, radiusM: radiusOf(i) });
    const radio = sim.radio && { at: [start.x, start.y] satisfies [number, number], ...sim.radio };
    const placed = { artifacts: search ? artifacts : [], seededArtifacts: 0, ...(radio && { radio }) };
    return { ...member, sim: { ...sim, ...placed, start: [at.x, at.y, at.yaw] } };
  });
}
