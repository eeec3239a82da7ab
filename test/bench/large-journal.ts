import { geometryOf, toGrid, toWorld, unknownGrid } from '../../src/grid/grid.ts';
import { packagePath } from '../../src/input/package.ts';
import { withJournal } from '../../src/journal/reader.ts';
import { JournalWriter } from '../../src/journal/writer.ts';
import { startMission } from '../../src/runner/launch.ts';
import { readMissionFile } from '../../src/settings/mission-file.ts';

const SIDE = 2048;

/** The example mission with the graded mapper, driving for its whole 30 minutes. */
export async function recordExample(journalPath) {
  const set = ['returnHome=false', 'robot.speed=0.6'];
  const run = startMission(readMissionFile(packagePath('missions/subt.yaml'), set), { journalPath, speed: 'max' });
  await run.finished;
  await run.close();
}

/** Returns a function that redraws each of the example's maps, in order, on one 2048² grid of 5 cm cells. */
export function enlarger() {
  const large = unknownGrid({ width: SIDE, height: SIDE, resolutionM: 0.05, origin: { x: -1, y: -1, yaw: 0 } });
  return ({ grid, changed = { col: 0, row: 0, width: grid.width, height: grid.height } }) => {
    const scale = grid.resolutionM / large.resolutionM;
    const corner = toGrid(large, grid.origin);
    const [low, high] = [0, 1].map((far) => {
      const { x, y } = toGrid(
        large,
        toWorld(grid, changed.col + far * changed.width, changed.row + far * changed.height),
      );
      const [col, row] = [x, y].map((value) => Math.min(SIDE, Math.max(0, Math.round(value))));
      return { col, row };
    });
    for (let row = low.row; row < high.row; row++) {
      const start = Math.floor((row + 0.5 - corner.y) / scale) * grid.width;
      for (let col = low.col; col < high.col; col++) {
        large.cells[row * SIDE + col] = grid.cells[start + Math.floor((col + 0.5 - corner.x) / scale)];
      }
    }
    return { grid: large, changed: { ...low, width: high.col - low.col, height: high.row - low.row } };
  };
}

/** Copies a journal with its maps enlarged, and keeps a copy of it as it stood at `partS`, as if interrupted there. */
export function writeEnlarged(sourcePath, { wholePath, partPath, partS }) {
  return withJournal(sourcePath, (source) => {
    const [whole, part] = [wholePath, partPath].map((path) => JournalWriter.create(path));
    const enlarge = enlarger();
    for (const {
      event: { seq, keyframe, digest, ...event },
      map,
    } of source.replay()) {
      const update = map && enlarge(map);
      for (const writer of event.timeS < partS ? [whole, part] : [whole]) {
        writer.append(update ? { ...event, ...geometryOf(update.grid) } : event, update);
        if (seq % 500 === 0) writer.commit();
      }
    }
    for (const writer of [whole, part]) {
      writer.commit();
      writer.close();
    }
  });
}
