import { distanceM } from '../../grid/geometry.ts';
import { pursued } from '../state/goal-life.ts';
import type { Alert, MissionState } from '../state/state.ts';
import { poseAgeS } from './evidence.ts';
import { isKeptOut, isOutside } from './fence.ts';
import { zonesBarHome } from './homing.ts';
import { mapIsFrozen, mapIsRolling } from './map-health.ts';
import { nearestLimit, slackS } from './range.ts';
import { plannerWorks } from './requests.ts';

interface Check {
  stops: Alert['stops'];
  /** How long a mission with no operator waits for it to pass, if not as long as for any other. */
  patienceS?: number;
  /** What was seen, if the alert stands. */
  cause(state: MissionState): string | false | null | undefined;
  advice: string;
}

const SILENCE_S = 10;
const JUMPS = { count: 3, withinS: 10 };
const UNASKED_M = 0.5;
const STUCK_STALLS = 4;
const FAILURES = { worrying: 5, hopeless: 25 };

const linkUpForS = ({ robot, timeS }: MissionState) => (robot.link.up ? timeS - (robot.linkUpAtS ?? timeS) : 0);
const isHolding = ({ done, goals, plan, end, radio }: MissionState) =>
  done !== null && !radio.errand && done.next !== 'home' && !pursued(goals.live) && !plan.intent && !end;

/** Each alert stands for exactly as long as its cause does. docs/field.md lists them. */
export const CHECKS: Record<string, Check> = {
  'pose-silent': {
    stops: 'driving',
    patienceS: Number.POSITIVE_INFINITY,
    cause: (state) =>
      Math.min(poseAgeS(state), linkUpForS(state)) >= SILENCE_S + state.settings.goals.poseTimeout &&
      'The link is up, but no pose is arriving.',
    advice: "Check the robot's localisation and TF. The mission goes on when poses come.",
  },
  'pose-jumping': {
    stops: 'driving',
    cause: ({ robot: { jumpsAtS }, timeS }) =>
      timeS - (jumpsAtS.at(-JUMPS.count) ?? Number.NEGATIVE_INFINITY) <= JUMPS.withinS &&
      'The pose keeps jumping further than the robot can drive.',
    advice: 'Look for two nodes that publish the same transform, such as odom to base, and stop one.',
  },
  'pose-reset': {
    stops: 'driving',
    cause: ({ robot: { resetAtS }, timeS }) =>
      resetAtS !== null &&
      timeS - resetAtS <= JUMPS.withinS &&
      'The pose has jumped to the very spot where the robot started.',
    advice: 'Odometry or SLAM has restarted, or a second node publishes the pose. Resume if the robot is really there.',
  },
  'map-reset': {
    stops: 'driving',
    cause: ({ map }) =>
      map.shrunk?.withJump && 'The map lost most of its ground as the pose jumped: SLAM has restarted.',
    advice:
      'Home and the zones may no longer be where they were. Resume to explore on the new map, or drive the robot back.',
  },
  'map-shrunk': {
    stops: 'nothing',
    cause: ({ map }) =>
      map.shrunk && !map.shrunk.withJump && 'The map has lost more than half of the ground that it showed.',
    advice: 'Check whether the mapper was restarted or cleared. The way home may have to be explored again.',
  },
  'map-missing': {
    stops: 'nothing',
    cause: (state) =>
      !state.map.geometry && linkUpForS(state) >= 2 * SILENCE_S && 'The link is up, but no map has arrived.',
    advice: 'Check that SLAM is running. "sortie doctor" names the topics that it finds.',
  },
  'map-frozen': {
    stops: 'exploring',
    cause: (state) =>
      mapIsFrozen(state) &&
      `The mapper has stopped: no map has come while the robot drove ${state.map.silence.strayedM.toFixed(0)} m.`,
    advice: 'Check the SLAM node and its scans. Exploring goes on when a map comes; or resume, or send the robot home.',
  },
  'map-rolling': {
    stops: 'exploring',
    patienceS: 0,
    cause: (state) =>
      mapIsRolling(state) && 'The map is a rolling window that follows the robot and forgets what it leaves.',
    advice: "Set ros.mapTopic to SLAM's map, or to a costmap without rolling_window.",
  },
  'maps-disagree': {
    stops: 'nothing',
    cause: ({ team: { disagrees } }) =>
      disagrees.length > 0 &&
      `The map has walls where ${disagrees.join(' and ')} found open floor, so that news is set aside.`,
    advice:
      'Check member.frame on each robot, and whether a SLAM map has slipped. Until then they may cover the same ground.',
  },
  'no-progress': {
    stops: 'nothing',
    cause: ({ attempts: { stalls } }) =>
      stalls && stalls.count < STUCK_STALLS && 'The robot got no nearer to its goal, which was cancelled.',
    advice: 'It will try another. If it is caught on something, send it a short way back.',
  },
  stuck: {
    stops: 'exploring',
    patienceS: 0,
    cause: ({ attempts: { stalls } }) =>
      stalls &&
      stalls.count >= STUCK_STALLS &&
      `The robot is stuck: it got no nearer to ${stalls.count} goals in a row.`,
    advice: 'Send it a short way back or drive it clear, and resume.',
  },
  'goals-failing': {
    stops: 'nothing',
    cause: ({ attempts: { failuresInRow } }) =>
      failuresInRow >= FAILURES.worrying &&
      failuresInRow < FAILURES.hopeless &&
      `The navigator has failed ${failuresInRow} goals in a row.`,
    advice: "Read the navigator's log, and compare its footprint with the mission's.",
  },
  'navigator-failing': {
    stops: 'exploring',
    patienceS: 0,
    cause: ({ attempts: { failuresInRow }, robot }) =>
      failuresInRow >= FAILURES.hopeless &&
      `The navigator failed ${failuresInRow} goals in a row${robot.distanceM < 1 ? ', and the robot never moved' : ''}.`,
    advice: 'Restart the navigator, and resume.',
  },
  'planner-failing': {
    stops: 'exploring',
    patienceS: 0,
    cause: (state) => !plannerWorks(state) && `The planner failed: ${state.plan.failures.detail}.`,
    advice: 'If it was too slow, use a coarser map or raise planner.deadline. Resume to try again.',
  },
  takeover: {
    stops: 'nothing',
    cause: ({ paused, end }) =>
      !end && paused?.takeover && `Paused, since someone else is driving: ${paused.takeover}.`,
    advice: 'Resume when the robot is to explore again.',
  },
  'unasked-motion': {
    stops: 'nothing',
    // One step is a correction of the pose.
    cause: ({ robot: { pose, parked }, paused }) =>
      pose &&
      parked &&
      !paused?.takeover &&
      parked.moves > 1 &&
      distanceM(pose, parked.at) > UNASKED_M &&
      'The robot is moving, and has no goal of ours.',
    advice: 'If nobody is driving it, use the hardware emergency stop.',
  },
  'in-keep-out': {
    stops: 'nothing',
    cause: ({ zones, robot }) => isKeptOut(zones, robot.pose) && 'The robot is inside a keep-out zone.',
    advice: "Its next goal leads out. If the navigator drove it in, give the navigator Sortie's keep-out mask.",
  },
  'outside-boundary': {
    stops: 'nothing',
    cause: ({ zones, robot, done }) => !done && isOutside(zones, robot.pose) && 'The robot is outside the boundary.',
    advice: 'It will drive in. If the boundary is in the wrong place, remove it.',
  },
  'home-cut-off': {
    stops: 'nothing',
    cause: (state) => zonesBarHome(state) && 'A zone cuts the robot off from home.',
    advice: 'Remove or redraw the zone before the robot has to turn home.',
  },
  'battery-low': {
    stops: 'nothing',
    cause: (state) =>
      (state.done?.reason === 'battery' ||
        (nearestLimit(state).reason === 'battery' && nearestLimit(state).leftS === 0)) &&
      `The battery is low, at ${Math.round(100 * (state.robot.battery?.charge ?? 0))}%.`,
    advice: 'Let the robot come home, or send it.',
  },
  overdue: {
    stops: 'nothing',
    cause: (state) =>
      state.paused &&
      !state.end &&
      state.done?.next === 'home' &&
      slackS(state) <= 0 &&
      'The robot is paused, and must set off now to get home in time.',
    advice: 'Resume, or raise the time limit.',
  },
  holding: {
    stops: 'nothing',
    cause: (state) =>
      isHolding(state) &&
      state.done?.next === 'hold' &&
      !state.done.alert &&
      `The robot has nothing more to do, and is holding (${state.done.detail}).`,
    advice: 'Send it home to end the mission, or lift a zone, lower α or send it somewhere to go on.',
  },
  stranded: {
    stops: 'nothing',
    cause: (state) =>
      isHolding(state) && state.done?.next === 'stranded' && 'The robot cannot get home, and is holding.',
    advice: 'Lift a zone that is in its way, guide it with go-tos, or stop the mission.',
  },
};
