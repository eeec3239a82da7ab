import { outOfFrame } from '../grid/frame.ts';
import { distanceM, type Point, type Pose, rounded } from '../grid/geometry.ts';
import type { BodyOf, DecisionMade } from '../mission/events.ts';
import type { MissionFold } from '../mission/fold.ts';
import { MAX_LEADS, MAX_NEWS_ARTIFACTS, packGround, type ToldArtifact } from '../mission/news.ts';
import { pursued } from '../mission/state/goal-life.ts';
import type { MissionState } from '../mission/state/state.ts';
import { changedGround } from '../planner/team/changed-ground.ts';
import { coarseCells } from '../planner/team/coarse-cell.ts';
import { disagreeing } from '../planner/team/disagreement.ts';
import type { Lead, Standing } from '../planner/team/ground.ts';
import { ownShareOf } from '../planner/team/terms.ts';
import type { Candidate } from '../planner/types.ts';
import { frameOf } from '../settings/member-settings.ts';
import { plannerSettings } from '../settings/settings.ts';

const PERIOD_S = 2;
const MOST_CELLS = 600;
/** In items: how often the leads are told unless the goal has changed much, and how often the maps are compared. */
const LEADS_EVERY = 3;
const COMPARED_EVERY = 5;
/** The robot has moved since the scans that its map now shows. */
const BEYOND_SENSOR_M = 3;
const SAME_LEAD_M = 4;
const LEAST_LEAD_M2 = 1;
/** For a strategy that reckons no likely gain. */
const LIKELY_SHARE = 0.3;
const ARTIFACT_MOVED_M = 0.5;

function placed(frame: Pose, { x, y }: Point): Point {
  const point = outOfFrame(frame, { x, y });
  return { x: rounded(point.x, 1), y: rounded(point.y, 1) };
}

/** The frontiers that are still anyone's work, the robot's own goal first. */
function leadsOf({ candidates, chosen }: DecisionMade, frame: Pose, resolutionM: number): Lead[] {
  const likelyM2 = (candidate: Candidate) => {
    const nats = candidate.terms?.likelyGain ?? LIKELY_SHARE * candidate.gain;
    return rounded((nats / Math.LN2) * resolutionM * resolutionM, 1);
  };
  const isWinner = (candidate: Candidate) => Number(candidate === candidates[chosen ?? -1]);
  const open = candidates
    .filter((each) => (each.excluded ?? 'too-far') === 'too-far' && each.terms?.beyondM === undefined)
    .filter((each) => ownShareOf(each) >= 0.5 && likelyM2(each) >= LEAST_LEAD_M2)
    .sort((a, b) => isWinner(b) - isWinner(a) || likelyM2(b) - likelyM2(a));
  const kept: Candidate[] = [];
  for (const candidate of open) {
    if (kept.length < MAX_LEADS && kept.every((other) => distanceM(other, candidate) > SAME_LEAD_M))
      kept.push(candidate);
  }
  return kept.map((candidate) => {
    const { x, y } = placed(frame, candidate);
    return [x, y, likelyM2(candidate)];
  });
}

/** A robot that is crossing a teammate's ground claims the work beyond it. */
function goalOf({ goals, plan, robot }: MissionState, decision: DecisionMade | null, frame: Pose): Standing['goal'] {
  const [goal, way] = [pursued(goals.live), plan.wayToGoal];
  if (goal?.purpose !== 'frontier') return null;
  const {
    beyondX: x = goal.x,
    beyondY: y = goal.y,
    beyondM = 0,
  } = decision?.candidates[decision.chosen ?? -1]?.terms ?? {};
  const leftM = way
    ? Math.max(0, way.pathM - (robot.distanceM - way.atDistanceM))
    : distanceM(robot.pose ?? goal, goal);
  return { ...placed(frame, { x, y }), pathM: rounded(leftM + beyondM, 1) };
}

function untoldArtifacts({ artifacts }: MissionState, told: Map<number, ToldArtifact>, frame: Pose): ToldArtifact[] {
  return artifacts
    .map(({ id, label, verdict, ...at }) => ({ id, label: label.slice(0, 1000), ...placed(frame, at), verdict }))
    .filter((now) => {
      const was = told.get(now.id);
      return was?.label !== now.label || was.verdict !== now.verdict || distanceM(was, now) > ARTIFACT_MOVED_M;
    })
    .slice(0, MAX_NEWS_ARTIFACTS);
}

/** What a member of a team has to tell it, if that is due. `firstRun` names its news, unless it has told some already. */
export function ownNews(
  { state, memory, known, lastDecision }: MissionFold,
  firstRun: string,
): BodyOf<'news.sent'> | null {
  const { settings, robot, team, timeS } = state;
  if (!memory?.team || !known || !robot.pose || (team.sent && timeS - team.sent.atS < PERIOD_S - 0.5)) return null;
  const { ground, toldArtifacts } = memory.team;
  const frame = frameOf(settings);
  const n = (team.sent?.n ?? 0) + 1;
  const pose = { ...placed(frame, robot.pose), yaw: rounded(outOfFrame(frame, robot.pose).yaw, 1) };
  const planner = plannerSettings(settings);
  const { sensor } = planner;
  const sweep = { from: pose, rangeM: sensor.rangeM + BEYOND_SENSOR_M, turn: n, mostCells: MOST_CELLS };
  const [goal, toldGoal] = [goalOf(state, lastDecision, frame), ground.robots[0].goal];
  const hasTurned = goal && toldGoal ? distanceM(goal, toldGoal) > sensor.rangeM : goal !== toldGoal;
  const tellsLeads = lastDecision && (hasTurned || (goal && n % LEADS_EVERY === 0));
  return {
    type: 'news.sent',
    run: team.sent?.run ?? firstRun,
    n,
    ground: packGround(changedGround(ground, coarseCells(known, frame, planner), sweep)),
    artifacts: untoldArtifacts(state, toldArtifacts, frame),
    pose,
    goal,
    ...(tellsLeads && { leads: leadsOf(lastDecision, frame, known.grid.resolutionM) }),
    disagrees: n % COMPARED_EVERY === 0 ? disagreeing(ground, team.disagrees) : [...team.disagrees],
  };
}
