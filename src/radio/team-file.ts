import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../input/errors.ts';
import { readYamlFile } from '../input/yaml-file.ts';
import { hasWriter } from '../journal/lock.ts';
import { openSource } from '../journal/source.ts';
import { type MissionSettings, missionSchema } from '../settings/settings.ts';

// A simulated team's folder holds NAME.db for each robot, and the team's mission, which only a resume needs.

const teamPath = (dir: string) => join(dir, 'team.json');

export const journalOf = (dir: string, name: string) => join(dir, `${name}.db`);

const journalsOf = (dir: string, { team = [] }: MissionSettings) => team.map(({ name }) => journalOf(dir, name));

export const holdsTeam = (dir: string) => existsSync(teamPath(dir));

/** It comes before any journal, so that a team can be resumed from any moment. */
export function writeTeamFile(dir: string, settings: MissionSettings): void {
  const taken = [teamPath(dir), ...journalsOf(dir, settings)].find(existsSync);
  if (taken) {
    throw new InputError(
      `${taken} already exists, and a team is never overwritten. Choose another folder, or "sortie resume" this one.`,
    );
  }
  try {
    mkdirSync(dir, { recursive: true });
    writeFileSync(`${teamPath(dir)}.new`, `${JSON.stringify(settings, null, 2)}\n`, { flush: true });
    renameSync(`${teamPath(dir)}.new`, teamPath(dir));
  } catch (error) {
    throw new InputError(`cannot write the team's folder ${dir}: ${messageOf(error)}`);
  }
}

/** The mission time that a journal has reached; null if it has no event. */
function reachedS(path: string): number | null {
  if (!statSync(path, { throwIfNoEntry: false })?.size) return null;
  const source = openSource(path);
  try {
    return source.use((db) => {
      if (!db.prepare('SELECT 1 FROM sqlite_master').get()) return null;
      return db.prepare<[], number>('SELECT time_s FROM events ORDER BY seq DESC LIMIT 1').pluck().get() ?? null;
    });
  } catch (error) {
    throw new InputError(`${path} is not a journal that can be read: ${messageOf(error)}`);
  } finally {
    source.close();
  }
}

/** A team that was killed as it started may have journals with no event, which are cleared away to be started anew. */
export function begunJournals(dir: string, settings: MissionSettings): string[] {
  const paths = journalsOf(dir, settings);
  const times = paths.map(reachedS);
  const unbegun = paths.filter((path, i) => times[i] === null && !(existsSync(path) && hasWriter(path)));
  if (unbegun.length > 0 && times.some(Boolean)) {
    throw new InputError(
      `${unbegun[0]} is missing or empty, though the team had set off. Put it back, or resume each journal alone.`,
    );
  }
  for (const path of unbegun)
    for (const suffix of ['', '-wal', '-shm', '-journal']) rmSync(path + suffix, { force: true });
  return paths.filter((path) => !unbegun.includes(path));
}

function settingsIn(path: string): MissionSettings {
  try {
    return missionSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    // This reader takes only what a person might write, but it names the line.
    return readYamlFile(path, missionSchema);
  }
}

export function readTeamFile(dir: string): MissionSettings {
  if (!holdsTeam(dir)) {
    throw new InputError(`${dir} has no team.json, so it is not a simulated team's folder. Name one robot's journal.`);
  }
  const settings = settingsIn(teamPath(dir));
  if (!settings.team) throw new InputError(`${teamPath(dir)}: it has no "team"`);
  return settings;
}
