import { answer, type PlannerTask, release } from './planner-task.ts';

export default function answerInWorker(task: PlannerTask) {
  const result = answer(task);
  release(task.map);
  return result;
}
