import { distanceM, type Point, type Pose } from '../../../grid/geometry.ts';
import { COLOURS } from '../palette.ts';
import type { Size } from '../use-size.ts';
import { type Camera, toScreen } from './camera.ts';
import type { Picture } from './use-map-picture.ts';

const LINE_PX = 14;

interface Style {
  stroke?: string;
  fill?: string;
  widthPx?: number;
  dash?: number[];
  /** Corners nearer than this to the one before are left out, which makes a long line quick to draw. */
  stridePx?: number;
}

/** Draws things that have their place in the world, and their line widths and sizes in pixels. */
export class Pen {
  private readonly labels: { x: number; y: number; halfWidthPx: number }[] = [];

  constructor(
    private readonly context: CanvasRenderingContext2D,
    readonly camera: Camera,
    private readonly size: Size,
  ) {}

  picture({ canvas, width, height, ...geometry }: Picture): void {
    const { context } = this;
    const corner = this.at(geometry.origin);
    const scale = geometry.resolutionM * this.camera.pxPerM;
    context.save();
    context.translate(corner.x, corner.y);
    context.rotate(-geometry.origin.yaw);
    context.scale(scale, -scale);
    context.imageSmoothingEnabled = scale < 3;
    context.drawImage(canvas, 0, 0, width, height, 0, 0, width, height);
    context.restore();
  }

  line(points: Point[], style: Style, closed = false): void {
    this.context.beginPath();
    let last = { x: Infinity, y: Infinity };
    for (const point of points) {
      const pixel = this.at(point);
      if (distanceM(pixel, last) < (style.stridePx ?? 0) && point !== points.at(-1)) continue;
      this.context.lineTo(pixel.x, pixel.y);
      last = pixel;
    }
    if (closed) this.context.closePath();
    this.finish(style);
  }

  disc(centre: Point, radiusPx: number, style: Style): void {
    const { x, y } = this.at(centre);
    this.context.beginPath();
    this.context.arc(x, y, radiusPx, 0, 2 * Math.PI);
    this.finish(style);
  }

  /** A closed shape whose corners are pixels ahead of, and to the left of, a pose. */
  glyph(pose: Pose, cornersPx: number[][], style: Style): void {
    const [cos, sin] = [Math.cos(pose.yaw) / this.camera.pxPerM, Math.sin(pose.yaw) / this.camera.pxPerM];
    const corners = cornersPx.map(([ahead, left]) => ({
      x: pose.x + ahead * cos - left * sin,
      y: pose.y + ahead * sin + left * cos,
    }));
    this.line(corners, style, true);
  }

  /** A label that `yields` is left out where it would cover an earlier one. Says whether it was drawn. */
  label(text: string, point: Point, colour: string, abovePx: number, yields = false): boolean {
    const { context } = this;
    const { x: anchorX, y } = this.at(point);
    context.font = '600 12px system-ui, sans-serif';
    const halfWidthPx = context.measureText(text).width / 2;
    // What is in view keeps its whole label in view.
    const inView = anchorX >= 0 && anchorX <= this.size.width;
    const x = inView ? Math.min(this.size.width - halfWidthPx, Math.max(halfWidthPx, anchorX)) : anchorX;
    const box = { x, y: y - abovePx, halfWidthPx };
    const covers = (other: typeof box) =>
      Math.abs(other.y - box.y) < LINE_PX && Math.abs(other.x - x) < other.halfWidthPx + box.halfWidthPx;
    if (yields && this.labels.some(covers)) return false;
    this.labels.push(box);
    context.textAlign = 'center';
    context.setLineDash([]);
    context.lineWidth = 4;
    context.strokeStyle = COLOURS.ground;
    context.strokeText(text, x, y - abovePx);
    context.fillStyle = colour;
    context.fillText(text, x, y - abovePx);
    return true;
  }

  private at(point: Point): Point {
    return toScreen(this.camera, this.size, point);
  }

  private finish({ fill, stroke, widthPx = 1.5, dash = [] }: Style): void {
    const { context } = this;
    if (fill) {
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke) {
      context.strokeStyle = stroke;
      context.lineWidth = widthPx;
      context.lineJoin = 'round';
      context.setLineDash(dash);
      context.stroke();
    }
  }
}
