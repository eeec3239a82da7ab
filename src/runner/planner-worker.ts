import { decide } from '../planner/decide.ts';
import type { Decision, KnownMap, PlanRequest } from '../planner/types.ts';

export default function decideInWorker({ map, request }: { map: KnownMap; request: PlanRequest }): Decision {
  const decision = decide(map, request);
  // By now these buffers are old, and would pile up until a full collection. Moved to new objects, they go at once.
  const transfer = [map.grid.cells.buffer, map.looks?.buffer].filter((buffer) => buffer instanceof ArrayBuffer);
  structuredClone(transfer, { transfer });
  return decision;
}
