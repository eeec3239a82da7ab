export { type Verification, verifyJournal } from './audit/verify.ts';
export { type EntropySpec, entropy, prelecWeight } from './entropy/entropy.ts';
export { perceptiveness, sensitivity } from './entropy/sensitivity.ts';
export type { Point, Pose } from './grid/geometry.ts';
export type { OccupancyGrid } from './grid/grid.ts';
export { readMapFile, writeMapFiles } from './grid/map-file.ts';
export { InputError } from './input/errors.ts';
export { JournalReader } from './journal/reader.ts';
export {
  type Mission,
  type MissionOptions,
  resumeMission,
  resumeTeam,
  startMission,
  startTeam,
  type Team,
} from './library.ts';
export { type Command, CommandRefused } from './mission/commands.ts';
export type { EventOf, RecordedEvent } from './mission/events.ts';
export type { Alert, Artifact, MissionStatus } from './mission/status.ts';
export type { Candidate, Decision } from './planner/types.ts';
export type { TeamSummary } from './radio/team-summary.ts';
export type { Summary } from './runner/summary.ts';
export { type MissionKeys, readMissionFile } from './settings/mission-file.ts';
export type { MissionSettings } from './settings/settings.ts';
