import type { StampedTransform } from '../link/messages.ts';
import { compose, IDENTITY, inverse, type Transform } from '../link/transform.ts';

const MAX_FRAMES = 10_000;
const MAX_DEPTH = 100;

interface Edge {
  child: string;
  parent: string;
  transform: Transform;
  stampS: number;
  /** Mission time; null for a static transform, which never ages. */
  heardAtS: number | null;
}

export type Lookup =
  /** `driver` is the child frame of the moving transform nearest to the source, if any moves. */
  { transform: Transform; driver: string | undefined; children: string[] } | { problem: string };

/** The newest transform of each frame. */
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
    this.edges.set(child, { child, parent: header.frame_id, transform, stampS, heardAtS });
    return true;
  }

  /** The pose of `source` in `target`, if every moving transform between them was heard at `sinceS` or later. */
  lookup(target: string, source: string, sinceS: number): Lookup {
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

    const inAncestor = (edges: Edge[]) => edges.reduce((inner, edge) => compose(edge.transform, inner), IDENTITY);
    return {
      transform: compose(inverse(inAncestor(down)), inAncestor(up)),
      driver: path.find(({ heardAtS }) => heardAtS !== null)?.child,
      children: path.map(({ child }) => child),
    };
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
