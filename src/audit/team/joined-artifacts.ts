import { distanceM, type Point, rounded } from '../../grid/geometry.ts';
import { MERGE_WITHIN_M } from '../../mission/rules/artifacts.ts';
import type { Artifact } from '../../mission/status.ts';

/** Each of two robots' frames may be half a metre out. */
const JOIN_WITHIN_M = MERGE_WITHIN_M + 1;

/** One robot's artifact, in the team's frame and time. */
export interface Find extends Omit<Artifact, 'seenFrom' | 'foundAtS'> {
  robot: string;
  /** Null if it is known only from a teammate's word. */
  foundAtS: number | null;
  /** When this was last known to stand so. */
  asOfS: number;
}

/** One thing, however many robots have seen it. */
export interface TeamArtifact extends Point, Pick<Find, 'label' | 'verdict' | 'sightings' | 'foundAtS'> {
  /** Its first finder and its number there, as `red:3`. */
  id: string;
  holders: (Pick<Find, 'robot' | 'id' | 'label' | 'verdict'> & { passedOn: boolean })[];
}

/** A robot's artifacts as its news told of them, in the team's frame. */
export interface Told {
  name: string;
  artifacts: readonly (Point & Pick<Artifact, 'id' | 'label'> & Partial<Pick<Artifact, 'verdict'>>)[];
}

/** Adds what only teammates know of, as when its finder never came back. Of two words on one find, the later holds. */
export function withPassedOn(known: readonly Find[], told: readonly Told[]): Find[] {
  const heard = new Map<string, Find>();
  for (const { name: robot, artifacts } of told) {
    for (const { id, label, x, y, verdict = 'unreviewed' } of artifacts) {
      heard.set(`${robot}:${id}`, {
        robot,
        id,
        label,
        x,
        y,
        verdict,
        detectedAs: label,
        sightings: 0,
        foundAtS: null,
        asOfS: 0,
      });
    }
  }
  for (const { robot, id } of known) heard.delete(`${robot}:${id}`);
  return [...known, ...heard.values()];
}

const isAlike = (a: Find, b: Find) =>
  a.detectedAs === null || b.detectedAs === null || a.detectedAs === b.detectedAs || a.label === b.label;

function rowOf(finds: Find[]): TeamArtifact {
  const [first] = finds;
  const mean = (axis: 'x' | 'y') => rounded(finds.reduce((sum, find) => sum + find[axis], 0) / finds.length, 3);
  // A robot that has ended or fallen silent misses the operator's second thoughts.
  const newest = finds.toSorted((a, b) => b.asOfS - a.asOfS);
  return {
    id: `${first.robot}:${first.id}`,
    // What the operator called it comes before what a detector did.
    label: (newest.find(({ label, detectedAs }) => label !== detectedAs) ?? first).label,
    x: mean('x'),
    y: mean('y'),
    verdict: (newest.find(({ verdict }) => verdict !== 'unreviewed') ?? first).verdict,
    sightings: finds.reduce((sum, { sightings }) => sum + sightings, 0),
    foundAtS: first.foundAtS,
    holders: finds.map(({ robot, id, label, verdict, foundAtS }) => ({
      robot,
      id,
      label,
      verdict,
      passedOn: foundAtS === null,
    })),
  };
}

/** In the order found. What one robot tells apart stays apart. */
export function joinArtifacts(finds: readonly Find[]): TeamArtifact[] {
  const whenS = ({ foundAtS }: Find) => foundAtS ?? Number.MAX_VALUE;
  const groups: Find[][] = [];
  for (const find of finds.toSorted((a, b) => whenS(a) - whenS(b))) {
    const [nearest] = groups
      .filter(([first]) => distanceM(first, find) <= JOIN_WITHIN_M)
      .filter((group) => group.every((other) => other.robot !== find.robot && isAlike(other, find)))
      .sort(([a], [b]) => distanceM(a, find) - distanceM(b, find));
    if (nearest) nearest.push(find);
    else groups.push([find]);
  }
  return groups.map(rowOf);
}
