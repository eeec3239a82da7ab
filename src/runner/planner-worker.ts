import { decide } from '../planner/decide.ts';
import type { Decision, KnownMap, PlanRequest } from '../planner/types.ts';

export default function decideInWorker(job: { map: KnownMap; request: PlanRequest }): Decision {
  return decide(job.map, job.request);
}
