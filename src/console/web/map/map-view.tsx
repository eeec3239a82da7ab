import type { ComponentChildren } from 'preact';
import { useContext, useMemo, useRef, useState } from 'preact/hooks';
import { describeEntropy, type EntropySpec } from '../../../entropy/entropy.ts';
import type { Point } from '../../../grid/geometry.ts';
import { isBehind } from '../../base/wording.ts';
import type { Moment, View } from '../../protocol.ts';
import { ShownRobot } from '../base/use-roster.ts';
import type { Ranked } from '../ranking.ts';
import type { Send } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';
import { useSize } from '../use-size.ts';
import { type Camera, detailFor } from './camera.ts';
import { Legend } from './legend.tsx';
import { MapCanvas } from './map-canvas.tsx';
import { type Alternative, drawScene, type Scene } from './scene.ts';
import { ToolBar, ToolHint } from './tool-bar.tsx';
import { useMapPicture, useMaskPicture } from './use-map-picture.ts';
import { useVeil } from './use-veil.ts';
import { CameraButtons, useViewpoint } from './viewpoint.tsx';

interface Props {
  view: View;
  moment: Moment;
  /** Where a replay has been asked to be, which `moment` may not have reached yet. */
  position?: string;
  entropy: EntropySpec;
  frontiers: Ranked[];
  alternative: Alternative | null;
  pointedAt: Point | null;
  send: Send | null;
  /** These may stand for long, so the map makes room for them. */
  alerts: ComponentChildren;
  /** What comes and goes too often for that lies over the map. */
  children: ComponentChildren;
}

export function MapView({
  view,
  moment,
  position,
  entropy,
  frontiers,
  alternative,
  pointedAt,
  send,
  alerts,
  children,
}: Props) {
  const { status, decision } = moment;
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  const [perceived, setPerceived] = useState(false);
  const [shaded, setShaded] = useState(true);
  const [hover, setHover] = useState<Point | null>(null);
  // Until the user takes the camera, it frames all that is known.
  const [taken, setTaken] = useState<Camera | null>(null);
  const live = view.mode === 'live';
  const newest = moment.mapSeq === null ? null : { newestSeq: moment.mapSeq };
  const wanted = { at: size.width === 0 ? null : position ? { position } : newest, detail: detailFor(taken, size) };
  const map = useMapPicture(wanted, perceived ? entropy : null);
  const showsUnsearched = view.mission.searches && shaded && !perceived;
  const veil = useVeil({ ...wanted, at: showsUnsearched ? wanted.at : null }, map.value, live);
  const mask = useMaskPicture(status.zones.find((zone) => zone.kind === 'mask'));

  const points = [...(map.value?.corners ?? []), ...(status.pose ? [status.pose] : [])];
  const { tools, camera, ...viewpoint } = useViewpoint({ size, taken, setTaken, points, followed: status.pose, send });
  useKeys({
    u: () => setShaded(!shaded),
    e: () => setPerceived(!perceived),
  });

  // A live map is always a little behind, so only a replay says when its map is.
  const awaitsMap = moment.mapSeq !== null && !map.error && (live ? !map.value : !map.current);
  const { trail } = view.history;
  const robot = useContext(ShownRobot);
  const aheadOfMap = robot !== null && isBehind(robot);
  const scene: Scene = {
    map: map.value,
    unsearched: veil,
    mask,
    status,
    outOfContact: robot?.inContact === false && !status.end,
    aheadOfMap,
    body: view.mission.robot,
    trail: useMemo(() => trail.filter(({ seq }) => seq <= moment.seq), [trail, moment.seq]),
    route: decision && !aheadOfMap && (status.proposal || status.goal?.purpose === 'frontier') ? decision.route : [],
    frontiers,
    alternative,
    pointedAt,
    sketch: tools.zoneKind
      ? { kind: tools.zoneKind, corners: hover ? [...tools.corners, hover] : tools.corners }
      : null,
  };

  return (
    <section class="map" aria-busy={moment.mapSeq !== null && !map.current} data-map-seq={map.value?.seq}>
      <div class="map-bar">
        {send && <ToolBar tools={tools} />}
        <div class="button-group">
          {view.mission.searches && (
            <button type="button" aria-pressed={shaded} title="Key: U" onClick={() => setShaded(!shaded)}>
              Unsearched
            </button>
          )}
          <button type="button" aria-pressed={perceived} title="Key: E" onClick={() => setPerceived(!perceived)}>
            Perceived entropy
          </button>
        </div>
        <CameraButtons viewpoint={viewpoint} />
      </div>
      <div class="standing">{alerts}</div>
      <div class="map-frame" ref={frame}>
        <MapCanvas
          {...{ camera, size }}
          scene={(pen) => drawScene(pen, scene)}
          awaitsMore={!live && !perceived && !map.current && map.value?.look === map.look}
          picking={tools.tool !== null}
          onCamera={viewpoint.take}
          onHover={setHover}
          onPick={tools.pick}
        />
        <div class="alerts">
          {children}
          {map.error && <p class="alert warning">The map shown is out of date: {map.error}</p>}
          {awaitsMap && <p class="alert late">Loading the map…</p>}
          <ToolHint tools={tools} />
        </div>
      </div>
      <Legend
        pxPerM={camera.pxPerM}
        perceived={perceived ? describeEntropy(entropy) : null}
        unsearched={showsUnsearched}
        hover={hover}
      />
    </section>
  );
}
