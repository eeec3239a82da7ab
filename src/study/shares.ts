import type { Truth } from '../mission/robot.ts';
import type { MissionSettings } from '../settings/settings.ts';

/** What a mission's progress is measured by, each from 0 to 1. A key begins the names of its columns. */
export const SHARES = {
  entropy: { name: 'entropy', mark: 'of entropy', of: (truth: Truth) => truth.entropyRemoved },
  coverage: { name: 'coverage', mark: 'coverage', of: (truth: Truth) => truth.coverage },
  searched: { name: 'floor searched', mark: 'searched', of: (truth: Truth) => truth.searched ?? 0 },
};

export type Share = keyof typeof SHARES;

export function sharesOf({ search }: Pick<MissionSettings, 'search'>): Share[] {
  return search ? ['entropy', 'coverage', 'searched'] : ['entropy', 'coverage'];
}
