import { useMemo, useRef } from 'preact/hooks';
import type { EntropySpec } from '../../../entropy/entropy.ts';
import type { GridGeometry } from '../../../grid/grid.ts';
import type { MaskShape } from '../../../planner/types.ts';
import { type Detail, MAP_HEADER, type MapLayer, type PictureHeader } from '../../protocol.ts';
import { request } from '../api.ts';
import { type Loaded, useLatest } from '../use-latest.ts';
import { cellColours, unsearchedColours } from './cell-colours.ts';
import { Easel } from './easel.ts';

/** A live page takes at most this many cells a second, and at most four maps, so that it leaves the mission room. */
const LIVE_CELLS_PER_S = 3_000_000;
const LIVE_GAP_MS = 250;
/** A team's map is joined beside the missions, and may take this share of their time. */
const LIVE_SHARE = 0.1;
const MAP_WITHIN_MS = 120_000;
const MASK_RGBA = [240, 112, 58, 110];

export interface Picture extends GridGeometry {
  canvas: HTMLCanvasElement;
}

export interface Wanted {
  /** A replay asks by its position, as `seq=5` or `timeS=2`, and so need not wait to learn which map that is. */
  at: { position: string } | { newestSeq: number } | null;
  detail: Detail;
}

/** With what was asked for, when it came. */
export type Shown = Picture & PictureHeader & Pick<Wanted, 'at'> & { look: string };

export function useLayer(layer: MapLayer, { at, detail }: Wanted, entropy: EntropySpec | null = null) {
  const look = JSON.stringify([detail, entropy]);
  const key = at && JSON.stringify([at, look]);
  const easel = useMemo(() => new Easel(), []);
  const nextLiveAtMs = useRef(0);

  async function load(shown: Shown | undefined): Promise<Shown | undefined> {
    const position = at && 'position' in at ? at.position : '';
    const waitMs = position ? 0 : nextLiveAtMs.current - performance.now();
    // Even with no wait, this lets the request for the moment go first: the page lays that out while the map is packed.
    await (waitMs > 0 && new Promise((resolve) => setTimeout(resolve, waitMs)));
    const startedMs = performance.now();
    const query = new URLSearchParams(position);
    for (const entry of Object.entries({ layer, ...detail })) query.set(entry[0], String(entry[1]));
    if (shown?.look === look) query.set('have', String(shown.seq));
    const response = await request(`picture?${query}`, { signal: AbortSignal.timeout(MAP_WITHIN_MS) });
    if (response.status !== 200) return response.status === 304 ? shown : undefined;

    const header: PictureHeader = JSON.parse(response.headers.get(MAP_HEADER) ?? '');
    const { width, height, costMs = 0 } = header;
    nextLiveAtMs.current =
      startedMs + Math.max(LIVE_GAP_MS, (1000 * width * height) / LIVE_CELLS_PER_S, costMs / LIVE_SHARE);
    const colours = layer === 'unsearched' ? unsearchedColours() : cellColours(entropy);
    easel.paint(header, new Uint8Array(await response.arrayBuffer()), colours);
    return { ...header, canvas: easel.canvas, look, at };
  }

  const loaded: Loaded<Shown | undefined> = useLatest(key, () => load(loaded.value));
  return {
    ...loaded,
    look,
    value: key === null ? undefined : loaded.value,
    current: loaded.key === key && !loaded.error,
  };
}

/** The layers load apart, so that the plain map never waits for the slow one, and stands in until that first comes. */
export function useMapPicture(wanted: Wanted, perceivedUnder: EntropySpec | null) {
  const perceived = useLayer('perceived', { ...wanted, at: perceivedUnder && wanted.at }, perceivedUnder);
  const plain = useLayer('occupancy', { ...wanted, at: perceived.value ? null : wanted.at });
  return perceivedUnder ? { ...perceived, value: perceived.value ?? plain.value } : plain;
}

/** A keep-out mask, its forbidden cells tinted. */
export function useMaskPicture(zone: { id: string; mask: MaskShape } | undefined): Picture | undefined {
  return useMemo(() => {
    if (!zone) return undefined;
    const easel = new Easel();
    const { merged, ...size } = easel.paintMask(
      zone.mask,
      new Uint32Array(Uint8Array.of(0, 0, 0, 0, ...MASK_RGBA).buffer),
    );
    return { ...size, origin: zone.mask.origin, resolutionM: zone.mask.resolutionM * merged, canvas: easel.canvas };
  }, [zone?.id]);
}
