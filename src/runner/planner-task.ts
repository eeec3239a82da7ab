import { decide, planRoutes } from '../planner/decide.ts';
import type { Decision, KnownMap, PlanRequest, Routes } from '../planner/types.ts';

export interface Answers {
  decision: Decision;
  routes: Routes;
}

export interface PlannerTask<Wanted extends keyof Answers = keyof Answers> {
  wanted: Wanted;
  map: KnownMap;
  request: PlanRequest;
}

const PLANNERS: { [Wanted in keyof Answers]: (map: KnownMap, request: PlanRequest) => Answers[Wanted] } = {
  decision: decide,
  routes: planRoutes,
};

export function answer<Wanted extends keyof Answers>({ wanted, map, request }: PlannerTask<Wanted>): Answers[Wanted] {
  return PLANNERS[wanted](map, request);
}

/** The buffers of a map's cells and of each of its layers. */
export function buffersOf({ grid, looks, searched, team }: KnownMap): ArrayBuffer[] {
  return [grid.cells, looks, searched, team?.places, team?.besides, team?.flags]
    .map((cells) => cells?.buffer)
    .filter((buffer) => buffer instanceof ArrayBuffer);
}

/** Old buffers would pile up until a full collection. Moved to new objects, they go at once. */
export function release(map: KnownMap): void {
  const transfer = buffersOf(map);
  structuredClone(transfer, { transfer });
}
