import { bearingRad, distanceM, type Point, rounded } from '../../grid/geometry.ts';
import type { CommandNamed } from '../commands.ts';
import type { Detection } from '../reports.ts';
import { MAX_ARTIFACTS } from '../reports.ts';
import type { Artifact, MissionState } from '../state/state.ts';
import type { Turn } from './turn.ts';

/** Sightings of one kind this close together are of one thing. SubT scores a report within 5 m. */
export const MERGE_WITHIN_M = 2;
/** A closer look is taken from this far beyond the robot's radius. */
const LOOK_FROM_M = 0.8;

export type ArtifactCommand = CommandNamed<'pin' | 'confirm' | 'reject' | 'rename' | 'look'>;

/** The artifact that a detection is another sighting of. A rejected one goes on absorbing its false alarms. */
export function sightedArtifact(artifacts: readonly Artifact[], detection: Detection): Artifact | undefined {
  const awayM = (artifact: Point) => distanceM(artifact, detection);
  return artifacts
    .filter((artifact) => awayM(artifact) <= MERGE_WITHIN_M)
    .filter(
      ({ detectedAs, label }) => detectedAs === null || detectedAs === detection.label || label === detection.label,
    )
    .sort((a, b) => awayM(a) - awayM(b))[0];
}

function newArtifact({ artifacts, timeS }: MissionState, label: string, { x, y }: Point): Artifact {
  const unseen = { sightings: 0, detectedAs: null, seenFrom: null };
  return { id: artifacts.length + 1, label, x, y, verdict: 'unreviewed', foundAtS: timeS, ...unseen };
}

export function noteSighting(turn: Turn, detection: Detection): void {
  const { state } = turn;
  const known = sightedArtifact(state.artifacts, detection) ?? newArtifact(state, detection.label, detection);
  if (known.id > MAX_ARTIFACTS) return;
  const sightings = known.sightings + 1;
  const mean = (old: number, seen: number) => rounded(old + (seen - old) / sightings, 3);
  const place = { x: mean(known.x, detection.x), y: mean(known.y, detection.y) };
  const seen = { sightings, detectedAs: known.detectedAs ?? detection.label, seenFrom: state.robot.pose };
  turn.conclude({ type: 'artifact', ...known, ...place, ...seen });
}

/** Facing the artifact, on the line along which it was seen, which is the one side known to be open. */
export function closeUpPose({ robot, settings }: MissionState, artifact: Artifact) {
  const from = artifact.seenFrom ?? robot.pose ?? artifact;
  const yaw = bearingRad(from, artifact);
  const backM = Math.min(distanceM(from, artifact), settings.robot.radius + LOOK_FROM_M);
  const [x, y] = [artifact.x - backM * Math.cos(yaw), artifact.y - backM * Math.sin(yaw)];
  return { x: rounded(x, 3), y: rounded(y, 3), yaw: rounded(yaw, 3) };
}

export function obeyArtifactCommand(turn: Turn, command: ArtifactCommand): void {
  const { state } = turn;
  if (command.name === 'pin') {
    turn.conclude({
      type: 'artifact',
      ...newArtifact(state, command.label ?? 'artifact', command),
      verdict: 'confirmed',
    });
    return;
  }
  const artifact = state.artifacts[command.artifact - 1];
  if (command.name === 'look')
    turn.conclude({ type: 'probe', ...closeUpPose(state, artifact), kind: 'look', decision: null });
  else if (command.name === 'rename') turn.conclude({ type: 'artifact', ...artifact, label: command.label });
  else turn.conclude({ type: 'artifact', ...artifact, verdict: command.name === 'confirm' ? 'confirmed' : 'rejected' });
}
