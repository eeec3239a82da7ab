import { halved, packRuns, type Raster } from '../../raster.ts';

const ROOM_STEP_PX = 256;
const LARGEST_MASK_SIDE_PX = 2048;

/** A canvas that one picture after another is painted on. Fresh memory for each would take longer than painting it. */
export class Easel {
  readonly canvas = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
  private pixels = new Uint32Array(1);

  /** Paints from the corner at 0, 0. `runs` are as `packRuns` makes them, and `colours` holds RGBA for each value. */
  paint({ width, height }: Omit<Raster, 'cells'>, runs: Uint8Array, colours: Uint32Array): void {
    const { canvas } = this;
    if (width * height === 0) return;
    if (width > canvas.width || height > canvas.height) {
      const room = (px: number) => ROOM_STEP_PX * Math.ceil(px / ROOM_STEP_PX);
      Object.assign(canvas, {
        width: room(Math.max(width, canvas.width)),
        height: room(Math.max(height, canvas.height)),
      });
      this.pixels = new Uint32Array(canvas.width * canvas.height);
    }
    const { pixels } = this;
    for (let at = 0, start = 0; at < runs.length; at += 2) {
      const end = start + runs[at + 1] + 1;
      pixels.fill(colours[runs[at]], start, end);
      start = end;
    }
    const rgba = new Uint8ClampedArray(pixels.buffer, 0, 4 * width * height);
    const context = canvas.getContext('2d');
    // Smoothing reads one pixel past the picture's edge.
    context?.clearRect(0, 0, width + 1, height + 1);
    context?.putImageData(new ImageData(rgba, width, height), 0, 0);
  }

  /** Paints a mask's runs, which alternate allowed and forbidden. Returns the size painted, and the cells to a pixel. */
  paintMask({ width, height, runs }: Omit<Raster, 'cells'> & { runs: number[] }, colours: Uint32Array) {
    let raster: Raster = { width, height, cells: new Int8Array(width * height) };
    let [start, merged] = [0, 1];
    for (const [index, length] of runs.entries()) {
      raster.cells.fill(index % 2, start, start + length);
      start += length;
    }
    for (; Math.max(raster.width, raster.height) > LARGEST_MASK_SIDE_PX; merged *= 2) raster = halved(raster);
    this.paint(raster, packRuns(raster.cells), colours);
    return { width: raster.width, height: raster.height, merged };
  }
}
