import type { BodyOf } from '../events.ts';
import { pursued } from '../state/goal-life.ts';
import type { MissionState } from '../state/state.ts';
import { hasData } from './evidence.ts';
import { forbids } from './fence.ts';
import { cancelGoals } from './goals.ts';
import type { Turn } from './turn.ts';

// An errand takes the robot back for contact with its base: to the last good place, and failing that home.

/** At the place, the base is given this long to be heard; in contact, twice this to take the artifacts. */
const LISTEN_S = 5;
/** After an errand the robot explores at least this long, unless `radio.returnAfter` is shorter. */
const MIN_BETWEEN_S = 60;

function whyContactIsNeeded({ settings, radio, artifacts, timeS, done }: MissionState): BodyOf<'errand'>['why'] | null {
  const { returnAfter = Number.POSITIVE_INFINITY, reportArtifacts } = settings.radio;
  const { contact, errandOverS } = radio;
  const failedLately = errandOverS !== null && errandOverS > (contact?.sinceS ?? 0);
  if (contact?.up || (failedLately && timeS - errandOverS < Math.min(MIN_BETWEEN_S, returnAfter))) return null;
  if (reportArtifacts && artifacts.length > radio.artifactsKnown && !failedLately) return 'artifact';
  if (timeS - Math.max(contact?.sinceS ?? 0, errandOverS ?? 0) >= returnAfter) return 'silence';
  // A hold calls the operator, who cannot hear it from here.
  return contact && done?.next === 'hold' && done.sinceS > (errandOverS ?? -1) ? 'holding' : null;
}

function setOff(turn: Turn): void {
  const { radio, robot } = turn.state;
  const place = (radio.errand?.to === 'last-contact' && radio.contact?.lastAt) || robot.home;
  if (!radio.errand || !place) return;
  if (!forbids(turn.state, place)) turn.conclude({ type: 'probe', ...place, kind: 'contact', decision: null });
  else turn.conclude({ type: 'errand', to: 'over', why: radio.errand.why });
}

export function watchRadio(turn: Turn): void {
  const { state } = turn;
  const { radio, goals, plan, timeS, done } = state;
  const { errand, contact } = radio;
  const purpose = (plan.intent ?? pursued(goals.live))?.purpose;
  if (state.paused || !hasData(state) || (done && done.next !== 'hold')) return;
  if (!errand) {
    const why = purpose !== 'operator' && whyContactIsNeeded(state);
    if (!why) return;
    turn.conclude({ type: 'errand', to: contact?.lastAt ? 'last-contact' : 'home', why });
    setOff(turn);
  } else if (
    contact?.up &&
    (radio.artifactsKnown >= state.artifacts.length || timeS - contact.sinceS >= 2 * LISTEN_S)
  ) {
    turn.conclude({ type: 'errand', to: 'over', why: errand.why });
    if (plan.intent?.purpose === 'contact') turn.conclude({ type: 'plan.withdrawn', why: 'outdated' });
    if (pursued(goals.live)?.purpose === 'contact') cancelGoals(turn, 'replaced');
  } else if (goals.live.length === 0 && !plan.intent && (!errand.tried || timeS - goals.idleSinceS >= LISTEN_S)) {
    if (errand.tried) turn.conclude({ type: 'errand', to: errand.to === 'home' ? 'over' : 'home', why: errand.why });
    setOff(turn);
  }
}
