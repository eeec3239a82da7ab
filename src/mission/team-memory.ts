import { flagsOf, NO_STANDING, newGround, noteCells, type TeamGround } from '../planner/team/ground.ts';
import type { BodyOf } from './events.ts';
import { type GroundRuns, packGround, type ToldArtifact, unpackGround } from './news.ts';

/** Plain JSON. `cells` holds every cell, in the order in which they came. */
export interface SavedTeam {
  robots: TeamGround['robots'];
  cells: number[];
  grounds: GroundRuns[];
  toldArtifacts: ToldArtifact[];
}

/** What a robot has told its team, and has heard from it. */
export class TeamMemory {
  readonly ground: TeamGround;
  readonly toldArtifacts = new Map<number, ToldArtifact>();

  constructor(ownName: string) {
    this.ground = newGround(ownName);
  }

  noteSent(news: BodyOf<'news.sent'>): void {
    this.note(0, news, true);
    for (const artifact of news.artifacts) this.toldArtifacts.set(artifact.id, artifact);
  }

  /** News of a robot's earlier mission is not its `latest`, and adds only ground. */
  noteHeard(news: BodyOf<'news'>, isLatest: boolean): void {
    const { robots } = this.ground;
    const known = robots.findIndex(({ name }) => name === news.from);
    this.note(known < 0 ? robots.push({ name: news.from, ...NO_STANDING }) - 1 : known, news, isLatest);
  }

  save(): SavedTeam {
    const { ground } = this;
    const { robots, places, count } = ground;
    const cellsOf = (robot: number) =>
      Array.from({ length: count }, (_, index) => ({
        col: places[2 * index],
        row: places[2 * index + 1],
        flags: flagsOf(ground, index, robot),
      })).filter(({ flags }) => flags !== 0);
    return {
      robots,
      cells: [...places.subarray(0, 2 * count)],
      grounds: robots.map((_, robot) => packGround(cellsOf(robot))),
      toldArtifacts: [...this.toldArtifacts.values()],
    };
  }

  /** For a new memory. */
  restore({ robots, cells, grounds, toldArtifacts }: SavedTeam): void {
    const { ground } = this;
    ground.robots = robots;
    for (let i = 0; i < cells.length; i += 2) noteCells(ground, 0, [{ col: cells[i], row: cells[i + 1], flags: 0 }]);
    for (const [robot, runs] of grounds.entries()) noteCells(ground, robot, unpackGround(runs));
    for (const artifact of toldArtifacts) this.toldArtifacts.set(artifact.id, artifact);
  }

  private note(robot: number, { ground, pose, goal, leads }: BodyOf<'news' | 'news.sent'>, isLatest: boolean): void {
    const { robots } = this.ground;
    noteCells(this.ground, robot, unpackGround(ground));
    if (isLatest) robots[robot] = { name: robots[robot].name, pose, goal, leads: leads ?? robots[robot].leads };
  }
}
