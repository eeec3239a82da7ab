import { outOfFrame } from '../../grid/frame.ts';
import type { Point } from '../../grid/geometry.ts';
import type { Scene } from '../scene.ts';
import type { TeamRequest } from '../types.ts';
import { flagsOf, MAX_TEAM, OPEN, opposite, type TeamGround } from './ground.ts';

/** Marks the cells whose flags have been joined. */
const JOINED = 0x80;

/** The team's ground as one decision sees it: without the teammates whose maps contradict ours. */
export class JoinedGround {
  /** Their indexes among the ground's robots. */
  readonly teammates: number[];
  private readonly joined: Uint8Array;
  /** During a walk, which start reached each cell, from 1. */
  private readonly startOf: Int32Array;

  private constructor(
    readonly ground: TeamGround,
    readonly request: TeamRequest,
  ) {
    this.teammates = ground.robots.flatMap(({ name }, robot) =>
      robot > 0 && !request.ignored.includes(name) ? robot : [],
    );
    this.joined = new Uint8Array(ground.count);
    this.startOf = new Int32Array(ground.count);
  }

  /** Null for a robot that has heard nothing, which then decides exactly as it would alone. */
  static of({ team, request }: Pick<Scene, 'team' | 'request'>): JoinedGround | null {
    const joined = team && request.team ? new JoinedGround(team, request.team) : null;
    return joined?.teammates.length ? joined : null;
  }

  inTeamFrame(point: Point): Point {
    return outOfFrame(this.request.frame, { x: point.x, y: point.y });
  }

  /** The teammates' flags together. A frontier is `OPEN` only until one of them has seen past it. */
  theirs(index: number): number {
    if (index < 0) return 0;
    const { joined, teammates } = this;
    if (joined[index] === 0) {
      let any = JOINED;
      let all = OPEN;
      for (let i = 0; i < teammates.length; i++) {
        const flags = this.ground.flags[index * MAX_TEAM + teammates[i]];
        any |= flags;
        if (flags) all &= flags;
      }
      joined[index] = any & (all | ~OPEN);
    }
    return joined[index] & ~JOINED;
  }

  /** We have mapped all of it. */
  isOurs(index: number): boolean {
    const own = flagsOf(this.ground, index, 0);
    return own !== 0 && !(own & OPEN);
  }

  /** The first teammate that has floor there. */
  mapperOf(index: number): string | undefined {
    const robot = this.teammates.find((each) => flagsOf(this.ground, index, each));
    return robot === undefined ? undefined : this.ground.robots[robot].name;
  }

  /**
   * Walks anyone's floor from several starts at once, in steps of a metre, the cheapest first. It goes on from a cell
   * only if `visit` returns true.
   */
  walk(
    starts: readonly { index: number; atM: number }[],
    visit: (index: number, atM: number, start: number) => boolean,
  ): void {
    const { startOf } = this;
    const { besides, flags } = this.ground;
    const waiting = [...starts.keys()]
      .filter((i) => starts[i].index >= 0)
      .sort((a, b) => starts[b].atM - starts[a].atM || b - a);
    const queue: number[] = [];
    for (let atM = 0, head = 0; head < queue.length || waiting.length > 0; atM++) {
      for (let start = waiting.at(-1); start !== undefined && starts[start].atM < atM + 1; start = waiting.at(-1)) {
        const { index } = starts[start];
        waiting.pop();
        if (startOf[index]) continue;
        startOf[index] = start + 1;
        queue.push(index);
      }
      for (const end = queue.length; head < end; head++) {
        const index = queue[head];
        if (!visit(index, atM, startOf[index] - 1)) continue;
        const sides = this.theirs(index) | flags[index * MAX_TEAM];
        for (let side = 0; side < 4; side++) {
          const other = besides[4 * index + side];
          if (other < 0 || startOf[other] || !(sides & (1 << side))) continue;
          if (!((this.theirs(other) | flags[other * MAX_TEAM]) & (1 << opposite(side)))) continue;
          startOf[other] = startOf[index];
          queue.push(other);
        }
      }
    }
    for (const index of queue) startOf[index] = 0;
  }
}
