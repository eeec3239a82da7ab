import { outOfFrame } from '../../grid/frame.ts';
import type { Point } from '../../grid/geometry.ts';
import type { Scene } from '../scene.ts';
import type { TeamRequest } from '../types.ts';
import { flagsOf, MAX_TEAM, OPEN, opposite, type TeamGround } from './ground.ts';

/** The team's ground as one decision sees it: without the teammates whose maps contradict ours. */
export class JoinedGround {
  /** Their indexes among the ground's robots. */
  readonly teammates: number[];

  private constructor(
    readonly ground: TeamGround,
    readonly request: TeamRequest,
  ) {
    this.teammates = ground.robots.flatMap(({ name }, robot) =>
      robot > 0 && !request.ignored.includes(name) ? robot : [],
    );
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
    let [any, all] = [0, OPEN];
    for (const robot of this.teammates) {
      const flags = this.ground.flags[index * MAX_TEAM + robot];
      any |= flags;
      if (flags) all &= flags;
    }
    return any & (all | ~OPEN);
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
  ) {
    const { ground } = this;
    const sidesOf = (index: number) => this.theirs(index) | ground.flags[index * MAX_TEAM];
    const waiting = [...starts.keys()]
      .filter((i) => starts[i].index >= 0)
      .sort((a, b) => starts[b].atM - starts[a].atM || b - a);
    const startOf = new Map<number, number>();
    let ring: number[] = [];
    for (let atM = 0; ring.length + waiting.length > 0; atM++) {
      for (let start = waiting.at(-1); start !== undefined && starts[start].atM < atM + 1; start = waiting.at(-1)) {
        const { index } = starts[start];
        waiting.pop();
        if (startOf.has(index)) continue;
        startOf.set(index, start);
        ring.push(index);
      }
      const next: number[] = [];
      for (const index of ring) {
        const start = startOf.get(index) ?? 0;
        if (!visit(index, atM, start)) continue;
        const sides = sidesOf(index);
        for (let side = 0; side < 4; side++) {
          const other = ground.besides[4 * index + side];
          if (other < 0 || !(sides & (1 << side)) || startOf.has(other)) continue;
          if (!(sidesOf(other) & (1 << opposite(side)))) continue;
          startOf.set(other, start);
          next.push(other);
        }
      }
      ring = next;
    }
  }
}
