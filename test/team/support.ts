import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { intoFrame, outOfFrame } from '../../src/grid/frame.ts';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { reproject } from '../../src/grid/reproject.ts';
import { MissionFold } from '../../src/mission/fold.ts';
import { decide } from '../../src/planner/decide.ts';
import { missionStarted } from '../../src/runner/opening.ts';
import { ownNews } from '../../src/runner/own-news.ts';
import { concerns } from '../../src/runner/recorder.ts';
import { missionFromKeys } from '../../src/settings/mission-file.ts';
import { settingsOf, worldOf } from '../support/worlds.ts';

/** A tunnel that goes 12 m east, and there forks north, east and south into three of 25 m. */
export const FORK = worldOf(
  [
    [1, 26, 39, 2],
    [13, 1, 2, 52],
  ],
  [3, 27],
);

export function forkKeys(dir, { sim = {}, ...keys } = {}) {
  const map = join(dir, 'fork.yaml');
  if (!existsSync(map)) writeMapFiles(FORK.grid, map);
  const robot = { robot: { radius: 0.2 }, sensor: { range: 4, beams: 90 } };
  return { duration: 400, ...robot, ...keys, sim: { map, start: [3, 27], mapper: 'trinary', ...sim } };
}

export const forkMission = (dir, keys) => missionFromKeys(forkKeys(dir, keys));
export const named = (...names) => names.map((name) => ({ name }));

/** What a robot whose map has `frame` in the team's would make of a grid that is drawn in the team's. */
function seenFrom(frame, grid, resolutionM) {
  const [width, height] = [grid.width * grid.resolutionM, grid.height * grid.resolutionM];
  const corners = [0, width].flatMap((x) => [0, height].map((y) => intoFrame(frame, { x, y })));
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const across = (values) => Math.ceil((Math.max(...values) - Math.min(...values)) / resolutionM);
  const origin = { x: Math.min(...xs), y: Math.min(...ys), yaw: 0 };
  const own = { width: across(xs), height: across(ys), resolutionM, origin };
  const cells = new Int8Array(own.width * own.height).fill(-1);
  return { ...own, cells: reproject(grid.cells, grid, cells, { ...own, origin: outOfFrame(frame, origin) }) };
}

/**
 * A robot that stands at `[x, y]` on a map that the test draws, both in the team's frame. Its map's pose is `frame`,
 * and it believes that to be `told`.
 */
export function member(name, grid, [x, y], { frame = [0, 0, 0], told = frame, resolutionM = 0.1, ...keys } = {}) {
  const fold = new MissionFold();
  const truly = { x: frame[0], y: frame[1], yaw: frame[2] };
  let timeS = 0;
  const apply = (event, map?) => fold.apply({ ...event, timeS }, map);
  apply(
    missionStarted(settingsOf({ confidence: 'off', sensor: { range: 6 }, member: { name, frame: told }, ...keys })),
  );
  function see(drawn) {
    const { cells, ...geometry } = seenFrom(truly, drawn, resolutionM);
    apply({ type: 'map', ...geometry }, { grid: { ...geometry, cells } });
  }
  see(grid);
  apply({ type: 'pose', ...intoFrame(truly, { x, y, yaw: 0 }) });
  const sent = [];

  const robot = {
    fold,
    sent,
    see,
    wait(seconds) {
      timeS += seconds;
      apply({ type: 'tick', areaM2: 0, informationNats: 0, distanceM: 0 });
    },
    /** With the winner's place in the team's frame as `to`. */
    decide() {
      const decision = decide(fold.known, fold.request());
      const won = decision.candidates[decision.chosen];
      return { ...decision, won, to: won && outOfFrame(truly, won) };
    },
    /** Decides, and sends the goal. */
    setOff() {
      const { won, to, ...decision } = robot.decide();
      const n = fold.state.plan.decisions + 1;
      apply({ type: 'decision', n, requestId: n, trigger: 'idle', ...decision });
      apply({
        type: 'goal',
        goalId: n,
        x: won.x,
        y: won.y,
        yaw: won.yaw,
        radiusM: 0.4,
        purpose: 'frontier',
        decision: n,
      });
      return to;
    },
    /** Tells its news `times` times, and gives all that it has ever told. */
    tell(times = 1) {
      for (let i = 0; i < times; i++) {
        robot.wait(2);
        const event = ownNews(fold, 'run');
        apply(event);
        const { type: _type, ...news } = event;
        sent.push({ team: 'team', from: name, ...news, after: news.n - 1, ageS: 0 });
      }
      return sent;
    },
    /** Returns how many items it took. */
    hear: (items) =>
      items.filter((news) => concerns(fold.state, { type: 'news', ...news }) && !apply({ type: 'news', ...news }))
        .length,
  };
  return robot;
}
