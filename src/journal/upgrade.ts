import type { EventBody } from '../mission/events.ts';
import { unpackCandidates } from './candidates.ts';

// Stored events are never rewritten, and a resumed journal holds those of several releases. This is the one place that
// knows what they looked like. Settings that a release lacked get today's defaults from their schema.

export type Stored = Record<string, unknown>;

function decision({ termNames, exclusions, candidates, ...rest }: Stored): Stored {
  if (!Array.isArray(candidates) || !candidates.every(Array.isArray)) return { ...rest, candidates };
  if (Array.isArray(termNames) && Array.isArray(exclusions)) {
    return { ...rest, candidates: unpackCandidates(termNames, exclusions, candidates) };
  }
  // Format 1 recorded no request, and ended each candidate with an object of its other fields.
  const named = candidates.map(([x, y, yaw, gain, pathM, utility, more]) => ({
    x,
    y,
    yaw,
    gain,
    pathM,
    utility,
    ...more,
  }));
  return { strategyVersion: 1, homeRoute: [], ...rest, candidates: named };
}

const UPGRADES: Partial<Record<EventBody['type'], (stored: Stored) => Stored>> = {
  'mission.started': (stored) => ({ supervised: false, ...stored }),
  'mission.resumed': (stored) => ({ supervised: false, ...stored }),
  'mission.ended': (stored) => ({ stopped: null, ...stored }),
  decision,
};

/** A stored payload of any release, in today's shape. */
export function upgraded(type: EventBody['type'], stored: Stored): Stored {
  return UPGRADES[type]?.(stored) ?? stored;
}
