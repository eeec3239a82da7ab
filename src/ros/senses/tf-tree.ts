import type { StampedTransform } from '../link/messages.ts';
import { compose, IDENTITY, inverse, type Transform } from '../link/transform.ts';

const MAX_FRAMES = 10_000;
const MAX_DEPTH = 100;
/** With the spacing, five seconds or more: longer than a detector takes. */
const PAST_SAMPLES = 100;
const PAST_SPACING_S = 0.049;

interface Edge {
  child: string;
  parent: string;
  transform: Transform;
  stampS: number;
  /** Mission time; null for a static transform, which never ages. */
  heardAtS: number | null;
  /** Oldest first. */
  past: { stampS: number; transform: Transform }[];
}

export type Lookup =
  /** `driver` is the child frame of the moving transform nearest to the source, if any moves. */
  { transform: Transform; driver: string | undefined; children: string[] } | { problem: string };

function transformAt(edge: Edge, stampS: number): Transform {
  if (stampS === 0) return edge.transform;
  const offS = (sample: { stampS: number }) => Math.abs(sample.stampS - stampS);
  return edge.past.reduce((best, sample) => (offS(sample) < offS(best) ? sample : best), edge).transform;
}

/** The newest transforms of each frame. */
export class TfTree {
  private readonly edges = new Map<string, Edge>();
  /** Frames that are published both as static and as moving. The moving transform is the one used. */
  readonly pinned = new Set<string>();

  /** False if this repeats the stamp held: a relay can go on sending the last word of a node that has died. */
  set({ header, child_frame_id: child, transform }: StampedTransform, heardAtS: number | null): boolean {
    const stampS = header.stamp.seconds;
    const held = this.edges.get(child);
    if (held && (held.heardAtS === null) !== (heardAtS === null)) {
      this.pinned.add(child);
      if (heardAtS === null) return false;
    }
    if (held ? heardAtS !== null && stampS !== 0 && stampS === held.stampS : this.edges.size >= MAX_FRAMES)
      return false;
    const past = held && held.parent === header.frame_id && held.stampS < stampS ? held.past : [];
    if (stampS - (past.at(-1)?.stampS ?? -Infinity) >= PAST_SPACING_S) past.push({ stampS, transform });
    if (past.length > PAST_SAMPLES) past.shift();
    this.edges.set(child, { child, parent: header.frame_id, transform, stampS, heardAtS, past });
    return true;
  }

  /**
   * The pose of `source` in `target`, if every moving transform between them was heard at `sinceS` or later.
   * It is the newest, or else the one nearest to `stampS`.
   */
  lookup(target: string, source: string, sinceS: number, stampS = 0): Lookup {
    const up = this.edgesToRoot(source);
    const down = this.edgesToRoot(target);
    const sourceRoot = up.at(-1)?.parent ?? source;
    if (sourceRoot !== (down.at(-1)?.parent ?? target)) {
      const reach = up.length > 0 ? `"${source}" reaches only "${sourceRoot}"` : `"${source}" has no parent`;
      return { problem: `no transforms join "${target}" and "${source}": ${reach}` };
    }
    while (up.length > 0 && up.at(-1) === down.at(-1)) {
      up.pop();
      down.pop();
    }
    const path = [...up, ...down.toReversed()];
    const stale = path.find(({ heardAtS }) => heardAtS !== null && heardAtS < sinceS);
    if (stale) return { problem: `the transform from "${stale.parent}" to "${stale.child}" is stale` };

    const inAncestor = (edges: Edge[]) =>
      edges.reduce((inner, edge) => compose(transformAt(edge, stampS), inner), IDENTITY);
    return {
      transform: compose(inverse(inAncestor(down)), inAncestor(up)),
      driver: path.find(({ heardAtS }) => heardAtS !== null)?.child,
      children: path.map(({ child }) => child),
    };
  }

  hasParent(frame: string): boolean {
    return this.edges.has(frame);
  }

  frames(): string[] {
    return [...new Set([...this.edges.values()].flatMap(({ parent, child }) => [parent, child]))];
  }

  /** The depth limit ends a loop of frames. */
  private edgesToRoot(frame: string): Edge[] {
    const path: Edge[] = [];
    for (let edge = this.edges.get(frame); edge && path.length < MAX_DEPTH; edge = this.edges.get(edge.parent)) {
      path.push(edge);
    }
    return path;
  }
}
