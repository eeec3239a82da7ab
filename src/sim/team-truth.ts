import { rounded } from '../grid/geometry.ts';
import type { TeamTruth } from '../mission/robot.ts';

const [FLOOR, SEEN] = [0x80, 0x40];
const MAPPERS = SEEN - 1;

/** Scores what a team has mapped, seen and found between its robots, against the floor that any of them could sweep. */
export class TeamMeter {
  /** For each cell of the world: `FLOOR`, `SEEN`, and how many robots' maps show it free. */
  private readonly cells: Uint8Array;
  private readonly counts = { floor: 0, mapped: 0, seen: 0 };
  private readonly found = new Set<number>();
  private artifacts: number | null = null;

  constructor(cellCount: number) {
    this.cells = new Uint8Array(cellCount);
  }

  /** `artifacts` is how many there are, for a robot with a camera. */
  join(floor: Uint8Array, artifacts?: number): void {
    const { cells, counts } = this;
    const bytes = Buffer.from(floor.buffer, floor.byteOffset, floor.length);
    for (let cell = bytes.indexOf(1); cell >= 0; cell = bytes.indexOf(1, cell)) {
      for (; floor[cell] === 1; cell++) {
        if (cells[cell] & FLOOR) continue;
        counts.floor++;
        counts.mapped += Number((cells[cell] & MAPPERS) > 0);
        counts.seen += Number((cells[cell] & SEEN) > 0);
        cells[cell] |= FLOOR;
      }
    }
    this.artifacts = artifacts ?? this.artifacts;
  }

  /** One robot's map has come to show a cell free, or has ceased to. */
  noteMapped(cell: number, isFree: boolean): void {
    const before = this.cells[cell];
    const change = isFree ? 1 : -1;
    this.cells[cell] += change;
    if (before & FLOOR && (before & MAPPERS) === Number(!isFree)) this.counts.mapped += change;
  }

  noteSeen(seen: Int32Array, count: number): void {
    const { cells } = this;
    for (let i = 0; i < count; i++) {
      if ((cells[seen[i]] & (FLOOR | SEEN)) === FLOOR) this.counts.seen++;
      cells[seen[i]] |= SEEN;
    }
  }

  noteFound(artifact: number): void {
    this.found.add(artifact);
  }

  read(): TeamTruth {
    const { counts, artifacts: total } = this;
    const share = (cells: number) => rounded(cells / Math.max(1, counts.floor), 5);
    const coverage = share(counts.mapped);
    if (total === null) return { coverage };
    return { coverage, searched: share(counts.seen), artifacts: { found: this.found.size, total } };
  }
}
