import { useEffect } from 'preact/hooks';
import { describeEntropy, type EntropySpec } from '../../../entropy/entropy.ts';
import { type GridGeometry, geometryOf, type OccupancyGrid } from '../../../grid/grid.ts';
import type { MaskShape } from '../../../planner/types.ts';
import { MAP_HEADER, type MapHeader, type MapLayer } from '../../protocol.ts';
import { request } from '../api.ts';
import { type Loaded, useLatest } from '../use-latest.ts';
import { cellColours } from './cell-colours.ts';
import type { Painting, PaintJob } from './paint-worker.ts';

/** A live page takes at most this many cells a second, and at most four maps, so that it leaves the mission room. */
const LIVE_CELLS_PER_S = 6_000_000;
const LIVE_GAP_MS = 250;
const MAP_WITHIN_MS = 120_000;

export interface Picture extends Painting {
  geometry: GridGeometry;
}

const painter = new Worker(new URL('./paint-worker.ts', import.meta.url), { type: 'module' });
let nextLiveMapAtMs = 0;

function paint(job: PaintJob): Promise<Picture> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }: MessageEvent<Painting | string>) => {
      port1.close();
      if (typeof data === 'string') reject(new Error(data));
      else resolve({ ...data, geometry: geometryOf(job.grid) });
    };
    painter.postMessage(job, [port2, job.grid.cells.buffer]);
  });
}

async function fetchGrid(layer: MapLayer, seq: number | null): Promise<OccupancyGrid & MapHeader> {
  const path = `map?layer=${layer}${seq === null ? '' : `&seq=${seq}`}`;
  const response = await request(path, { signal: AbortSignal.timeout(MAP_WITHIN_MS) });
  const header: MapHeader = JSON.parse(response.headers.get(MAP_HEADER) ?? '');
  return { ...header, cells: new Int8Array(await response.arrayBuffer()) };
}

async function fetchNewestGrid(layer: MapLayer): Promise<OccupancyGrid & MapHeader> {
  await new Promise((resolve) => setTimeout(resolve, nextLiveMapAtMs - performance.now()));
  const startedMs = performance.now();
  const grid = await fetchGrid(layer, null);
  nextLiveMapAtMs = startedMs + Math.max(LIVE_GAP_MS, (1000 * grid.cells.length) / LIVE_CELLS_PER_S);
  return grid;
}

function usePicture<Value extends Picture>(key: string | null, load: () => Promise<Value>): Loaded<Value> {
  const loaded = useLatest(key, load);
  const picture = loaded.value;
  useEffect(() => () => picture?.levels.forEach((level) => void level.bitmap.close()), [picture]);
  return loaded;
}

function useLayer(layer: MapLayer, mapSeq: number | null, live: boolean, entropy: EntropySpec | null) {
  const key = mapSeq === null ? null : `${mapSeq} ${entropy && describeEntropy(entropy)}`;
  const loaded = usePicture(key, async () => {
    const grid = await (live ? fetchNewestGrid(layer) : fetchGrid(layer, mapSeq));
    return { ...(await paint({ grid, colours: cellColours(entropy) })), seq: grid.seq };
  });
  return { ...loaded, value: key === null ? undefined : loaded.value, current: loaded.key === key && !loaded.error };
}

/** The map of the event `mapSeq`, or the newest if `live`. Given an entropy, it shows perceived entropy instead. */
export function useMapPicture(mapSeq: number | null, live: boolean, entropy: EntropySpec | null) {
  // The layers load apart, so that the plain map never waits for the slow one, and stands in until that first comes.
  const perceived = useLayer('perceived', entropy && mapSeq, live, entropy);
  const plain = useLayer('occupancy', perceived.value ? null : mapSeq, live, null);
  return entropy ? { ...perceived, value: perceived.value ?? plain.value } : plain;
}

/** A keep-out mask, its forbidden cells tinted. */
export function useMaskPicture(zone: { id: string; mask: MaskShape } | undefined): Picture | undefined {
  const { value } = usePicture(zone?.id ?? null, () => {
    if (!zone) throw new Error('there is no mask');
    const cells = new Int8Array(zone.mask.width * zone.mask.height);
    let start = 0;
    zone.mask.runs.forEach((length, index) => {
      cells.fill(index % 2, start, start + length);
      start += length;
    });
    const clearThenTinted = Uint8Array.of(0, 0, 0, 0, 240, 112, 58, 110);
    return paint({ grid: { ...geometryOf(zone.mask), cells }, colours: new Uint32Array(clearThenTinted.buffer) });
  });
  return zone && value;
}
