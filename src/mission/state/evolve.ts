import type { BodyOf, MissionEvent } from '../events.ts';
import { noteCancel, noteGoal, noteOutcome, noteProgress } from './goal-facts.ts';
import { liveAfter } from './goal-life.ts';
import { noteArea, noteMap, noteSilence } from './map-facts.ts';
import { noteCommand, noteDone, noteEnding } from './orders.ts';
import { noteDecision, noteProbe, noteRequest, noteRoutes, noteWithdrawal } from './plan-facts.ts';
import { noteAnswer, noteContact, noteErrand } from './radio-facts.ts';
import { noteBattery, noteLink, notePose, noteSymptom } from './robot-facts.ts';
import { initialState, type MissionState, note, silenceFrom } from './state.ts';
import { noteNews, noteSent } from './team-facts.ts';

/** A new process knows nothing of the robot yet. */
function noteResume(draft: MissionState, { settings, supervised, world }: BodyOf<'mission.resumed'>): void {
  draft.settings = { ...draft.settings, ...settings };
  draft.supervised = supervised;
  draft.world = world ?? null;
  draft.end &&= { ...draft.end, givenUpBy: null };
  const unseen = { poseAtS: null, standing: null, parked: null, symptoms: [] };
  note(draft, 'robot', { link: { up: false }, linkUpAtS: null, ...unseen });
  note(draft, 'map', { silence: silenceFrom(null) });
  note(draft, 'plan', { open: null, intent: null });
  const { contact, artifactsKnown } = draft.radio;
  if (contact?.up) noteContact(draft, { type: 'contact', up: false, at: draft.robot.pose, artifactsKnown });
}

/**
 * The state after an event. It reads what was recorded and concludes nothing, so a journal of any release folds to what
 * happened, whatever the rules have become.
 */
export function evolve(state: MissionState | null, event: MissionEvent): MissionState {
  if (event.type === 'mission.started') return initialState(event);
  if (!state) throw new Error('a mission must begin with mission.started');
  const { timeS } = event;
  const draft = { ...state, timeS };
  if (timeS > state.timeS && state.goals.live.length > 0 && state.robot.link.up) {
    note(draft, 'robot', { drivingS: state.robot.drivingS + timeS - state.timeS });
  }
  switch (event.type) {
    case 'mission.resumed':
      noteResume(draft, event);
      break;
    case 'map':
      noteMap(draft, event);
      break;
    case 'pose':
      notePose(draft, event);
      noteSilence(draft);
      break;
    case 'link':
      noteLink(draft, event);
      break;
    case 'tick':
      noteArea(draft, event.areaM2, event.searchedM2);
      noteProgress(draft);
      break;
    case 'battery':
      noteBattery(draft, event);
      break;
    case 'symptom':
      noteSymptom(draft, event);
      break;
    case 'takeover':
      draft.paused = { takeover: event.detail };
      break;
    case 'command':
      noteCommand(draft, event.command);
      draft.scheduleStepsDone += Number(event.source === 'schedule');
      if (event.delivery) noteAnswer(draft, { ...event.delivery, status: 'delivered' });
      break;
    case 'command.refused':
      noteAnswer(draft, { ...event.delivery, status: event.status, why: event.why });
      break;
    case 'contact':
      noteContact(draft, event);
      break;
    case 'errand':
      noteErrand(draft, event);
      break;
    case 'news':
      noteNews(draft, event);
      break;
    case 'news.sent':
      noteSent(draft, event);
      break;
    case 'request':
      noteRequest(draft, event);
      break;
    case 'decision':
      noteDecision(draft, event);
      break;
    case 'routes':
      noteRoutes(draft, event);
      break;
    case 'planner.failed':
      note(draft, 'plan', { open: null, failures: { count: state.plan.failures.count + 1, detail: event.detail } });
      break;
    case 'plan.withdrawn':
      noteWithdrawal(draft, event);
      break;
    case 'probe':
      noteProbe(draft, event);
      break;
    case 'goal':
      noteGoal(draft, event);
      break;
    case 'goal.accepted':
    case 'cancel.unconfirmed':
      note(draft, 'goals', { live: liveAfter(state.goals.live, event) });
      break;
    case 'cancel':
      noteCancel(draft, event);
      break;
    case 'outcome':
      noteOutcome(draft, event);
      break;
    case 'rest':
      note(draft, 'attempts', { restUntilS: event.untilS, ...(event.why === 'newer-map' && { nothingSinceS: timeS }) });
      break;
    case 'phase':
      draft.phase = event.phase;
      break;
    case 'alert.raised': {
      const { kind, stops, cause, advice } = event;
      draft.alerts = [...state.alerts, { kind, stops, cause, advice, sinceS: timeS }];
      break;
    }
    case 'alert.cleared':
      draft.alerts = state.alerts.filter(({ kind }) => kind !== event.kind);
      break;
    case 'artifact': {
      const { id, label, x, y, sightings, verdict, detectedAs, foundAtS, seenFrom } = event;
      const artifact = { id, label, x, y, sightings, verdict, detectedAs, foundAtS, seenFrom };
      draft.artifacts = state.artifacts.toSpliced(id - 1, 1, artifact);
      break;
    }
    case 'exploring.ended': {
      const { reason, detail, next, alert } = event;
      noteDone(draft, { reason, detail, next, ...(alert && { alert }), ...(state.done?.ordered && { ordered: true }) });
      break;
    }
    case 'exploring.resumed':
      noteDone(draft, null);
      break;
    case 'fault':
    case 'clock.stalled':
      if (event.type === 'fault') noteEnding(draft, { reason: 'fault', detail: event.detail, home: 'not-asked' });
      draft.end &&= { ...draft.end, givenUpBy: draft.end.givenUpBy ?? 'robot' };
      break;
    case 'ending':
      noteEnding(draft, event);
      break;
    case 'mission.ended': {
      const { reason, detail, home, stopped } = event;
      noteEnding(draft, event);
      draft.end &&= { ...draft.end, reason, detail, home, stopped };
      break;
    }
  }
  return draft;
}
