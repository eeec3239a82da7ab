import type { Point } from '../../grid/geometry.ts';
import { type OccupancyGrid, sameGeometry } from '../../grid/grid.ts';
import type { Truth } from '../../mission/robot.ts';
import { changedBlock, costsOf, windowOf } from './costmap.ts';
import { poseMessage, type Stack } from './stack.ts';

const GRID_TYPE = 'nav_msgs/OccupancyGrid';

/** Publishes the map whole each time with its true score, and the global costmap as one grid and then patches. */
export class MapNode {
  private readonly mapTopic: string;
  private readonly truthTopic: string;
  private readonly costmapTopic: string;
  private costmap: OccupancyGrid | null = null;

  constructor(
    private readonly stack: Stack,
    private readonly radiusM: number,
    private readonly robot: () => Point,
  ) {
    this.mapTopic = stack.name('map');
    this.truthTopic = stack.name('explore/truth');
    this.costmapTopic = stack.name(`${stack.dialect === 'ros1' ? 'move_base/' : ''}global_costmap/costmap`);
  }

  start(grid: OccupancyGrid): void {
    const { graph } = this.stack;
    const first = this.mapMessage(grid);
    graph.advertise(this.mapTopic, GRID_TYPE, { latch: true, first });
    graph.advertise(`${this.mapTopic}_metadata`, 'nav_msgs/MapMetaData', { latch: true, first: first.info });
    graph.advertise(this.truthTopic, 'std_msgs/Float64MultiArray');
    graph.advertise(this.costmapTopic, GRID_TYPE, { latch: true });
    graph.advertise(`${this.costmapTopic}_updates`, 'map_msgs/OccupancyGridUpdate');
  }

  publish(grid: OccupancyGrid, { coverage, entropyRemoved }: Truth): void {
    const { graph } = this.stack;
    graph.publish(this.truthTopic, { layout: { dim: [], data_offset: 0 }, data: [coverage, entropyRemoved] });
    const message = this.mapMessage(grid);
    graph.publish(this.mapTopic, message);
    graph.publish(`${this.mapTopic}_metadata`, message.info);
    if (graph.hasSubscribers(this.costmapTopic)) this.publishCosts(grid);
    else this.costmap = null;
  }

  /** A latched map dies with its mapper. */
  stop(): void {
    this.stack.graph.unlatch(this.mapTopic);
  }

  private mapMessage(grid: OccupancyGrid) {
    const sideM = this.stack.quirks.rollingMap;
    if (!sideM) return this.gridMessage(grid);
    const window = windowOf(grid, this.robot(), sideM);
    return this.gridMessage({ ...window, cells: costsOf(window, this.radiusM) });
  }

  private publishCosts(grid: OccupancyGrid): void {
    const { stack, costmap: before } = this;
    const cells = costsOf(grid, this.radiusM);
    this.costmap = { ...grid, origin: stack.inMap(grid.origin), cells };
    if (!before || !sameGeometry(before, this.costmap)) {
      stack.graph.publish(this.costmapTopic, this.gridMessage({ ...grid, cells }));
      return;
    }
    const block = changedBlock(before.cells, cells, grid.width);
    if (!block) return;
    const { col, row, width, height } = block;
    const data = new Int8Array(width * height).map(
      (_, i) => cells[(row + Math.floor(i / width)) * grid.width + col + (i % width)],
    );
    stack.graph.publish(`${this.costmapTopic}_updates`, {
      header: stack.header('map'),
      x: col,
      y: row,
      width,
      height,
      data,
    });
  }

  private gridMessage({ width, height, resolutionM, origin, cells }: OccupancyGrid) {
    const { stack } = this;
    const info = {
      map_load_time: stack.stamp(),
      resolution: Math.fround(resolutionM),
      width,
      height,
      origin: poseMessage(stack.inMap(origin)),
    };
    return { header: stack.header('map'), info, data: cells };
  }
}
