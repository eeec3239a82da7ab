import type { Draft } from './context.ts';
import { applyDecision, watchTimeLeft } from './decisions.ts';
import { endMission, enforceTimeLimit } from './ending.ts';
import type { MissionEvent } from './events.ts';
import { noteUnconfirmedCancel, settleGoal, watchCancel } from './goals.ts';
import { applyCommand, runSchedule } from './operator.ts';
import { noteArea, noteLink, noteMap, notePose, noteResume } from './sensing.ts';

/** What an event changes in any state. The statechart's own transitions then follow from the context. */
export function observe(draft: Draft, event: MissionEvent): void {
  if (draft.goal && draft.link.up) draft.drivingS += event.timeS - draft.timeS;
  draft.timeS = event.timeS;
  switch (event.type) {
    case 'mission.started':
      runSchedule(draft);
      break;
    case 'mission.resumed':
      noteResume(draft);
      break;
    case 'map':
      noteMap(draft, event);
      break;
    case 'pose':
      notePose(draft, event);
      break;
    case 'link':
      noteLink(draft, event);
      break;
    case 'tick':
      noteArea(draft, event.areaM2);
      watchCancel(draft);
      watchTimeLeft(draft);
      runSchedule(draft);
      break;
    case 'command':
      applyCommand(draft, event.command);
      break;
    case 'decision':
      applyDecision(draft, event);
      break;
    case 'outcome':
      settleGoal(draft, event.status);
      break;
    case 'cancel.unconfirmed':
      noteUnconfirmedCancel(draft);
      break;
    case 'fault':
      endMission(draft, 'fault', event.detail);
      break;
  }
  enforceTimeLimit(draft);
}
