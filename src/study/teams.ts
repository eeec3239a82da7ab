import { counted } from '../audit/words.ts';
import { distinctNames } from './labels.ts';
import type { TeamEntry } from './study-schema.ts';
import type { Variant } from './types.ts';

export function describeRadio({ radio }: TeamEntry): string | undefined {
  return radio && (radio.range === 0 ? 'no radio' : `${radio.range} m radio`);
}

/** Every robot has an entropy of its own, so the study's list of them changes nothing. */
export function bringsEntropies(team: TeamEntry | undefined): boolean {
  return team?.robots.every(({ entropy }) => entropy !== undefined) ?? false;
}

/** Each team with each entropy that it can take. */
export function withTeams(teams: TeamEntry[], entropies: Variant[]): Variant[] {
  const describe = (team: TeamEntry) => [counted(team.robots.length, 'robot'), describeRadio(team)].filter(Boolean);
  const names = distinctNames(teams.map((team) => team.name ?? describe(team).join(', ')));
  return teams.flatMap((entry, i) => {
    const team = { ...entry, name: names[i] };
    return entropies.slice(0, bringsEntropies(team) ? 1 : undefined).map((variant) => ({ ...variant, team }));
  });
}
