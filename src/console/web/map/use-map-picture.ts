import { useEffect } from 'preact/hooks';
import type { EntropySpec } from '../../../entropy/entropy.ts';
import { geometryOf } from '../../../grid/grid.ts';
import type { MaskShape } from '../../../planner/types.ts';
import { MAP_HEADER, type MapHeader, type MapLayer } from '../../protocol.ts';
import { request } from '../api.ts';
import { type Loaded, useLatest } from '../use-latest.ts';
import { cellColours } from './cell-colours.ts';
import type { PaintJob, Picture } from './paint-worker.ts';

/** A live page takes at most this many cells a second, and at most four maps, so that it leaves the mission room. */
const LIVE_CELLS_PER_S = 6_000_000;
const LIVE_GAP_MS = 250;
const MAP_WITHIN_MS = 120_000;
const MASK_RGBA = [240, 112, 58, 110];

const painter = new Worker(new URL('./paint-worker.ts', import.meta.url), { type: 'module' });
let nextLiveMapAtMs = 0;

function paint(job: PaintJob): Promise<Picture> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }: MessageEvent<Picture | string>) => {
      port1.close();
      if (typeof data === 'string') reject(new Error(data));
      else resolve(data);
    };
    painter.postMessage(job, [port2]);
  });
}

async function fetchMap(layer: MapLayer, seq: number | null) {
  const path = `map?layer=${layer}${seq === null ? '' : `&seq=${seq}`}`;
  const response = await request(path, { signal: AbortSignal.timeout(MAP_WITHIN_MS) });
  const header: MapHeader = JSON.parse(response.headers.get(MAP_HEADER) ?? '');
  return { header, gzipped: await response.arrayBuffer() };
}

async function fetchNewestMap(layer: MapLayer) {
  await new Promise((resolve) => setTimeout(resolve, nextLiveMapAtMs - performance.now()));
  const startedMs = performance.now();
  const map = await fetchMap(layer, null);
  const { width, height } = map.header;
  nextLiveMapAtMs = startedMs + Math.max(LIVE_GAP_MS, (1000 * width * height) / LIVE_CELLS_PER_S);
  return map;
}

function usePicture<Value extends Picture>(key: string | null, load: () => Promise<Value>): Loaded<Value> {
  const loaded = useLatest(key, load);
  const picture = loaded.value;
  useEffect(() => () => picture?.levels.forEach((level) => void level.bitmap.close()), [picture]);
  return loaded;
}

interface Wanted {
  /** The map of this event or, if `live`, the newest. */
  mapSeq: number | null;
  live: boolean;
  /** Given one, the picture shows perceived entropy. */
  entropy: EntropySpec | null;
  finestCellsPerPx: number;
}

function useLayer({ mapSeq, live, entropy, finestCellsPerPx }: Wanted) {
  const layer = entropy ? 'perceived' : 'occupancy';
  const key = mapSeq === null ? null : JSON.stringify([mapSeq, entropy, finestCellsPerPx]);
  const loaded = usePicture(key, async () => {
    const { header, gzipped } = await (live ? fetchNewestMap(layer) : fetchMap(layer, mapSeq));
    const job = { geometry: header, cells: { gzipped }, colours: cellColours(entropy), finestCellsPerPx };
    return { ...(await paint(job)), seq: header.seq };
  });
  return { ...loaded, value: key === null ? undefined : loaded.value, current: loaded.key === key && !loaded.error };
}

/** The layers load apart, so that the plain map never waits for the slow one, and stands in until that first comes. */
export function useMapPicture(wanted: Wanted) {
  const perceived = useLayer({ ...wanted, mapSeq: wanted.entropy && wanted.mapSeq });
  const plain = useLayer({ ...wanted, entropy: null, mapSeq: perceived.value ? null : wanted.mapSeq });
  return wanted.entropy ? { ...perceived, value: perceived.value ?? plain.value } : plain;
}

/** A keep-out mask, its forbidden cells tinted. */
export function useMaskPicture(zone: { id: string; mask: MaskShape } | undefined): Picture | undefined {
  const { value } = usePicture(zone?.id ?? null, async () => {
    if (!zone) throw new Error('there is no mask');
    const colours = new Uint32Array(Uint8Array.of(0, 0, 0, 0, ...MASK_RGBA).buffer);
    return paint({ geometry: geometryOf(zone.mask), cells: { runs: zone.mask.runs }, colours, finestCellsPerPx: 1 });
  });
  return zone && value;
}
