import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { distanceM, type Point } from '../../../grid/geometry.ts';
import type { Detail } from '../../protocol.ts';
import type { TeamView } from '../../team/protocol.ts';
import { type Camera, detailFor } from '../map/camera.ts';
import { FREE, WALL } from '../map/cell-colours.ts';
import { Key, Scale, UnsearchedKey } from '../map/legend.tsx';
import { MapCanvas } from '../map/map-canvas.tsx';
import { ToolBar, ToolHint } from '../map/tool-bar.tsx';
import { useLayer } from '../map/use-map-picture.ts';
import { useVeil } from '../map/use-veil.ts';
import { CameraButtons, useViewpoint } from '../map/viewpoint.tsx';
import { cssColour } from '../palette.ts';
import type { Send } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';
import { type Size, useSize } from '../use-size.ts';
import { drawTeam, poseOf, type TeamScene } from './team-scene.ts';

const PICK_WITHIN_PX = 22;
/** The ground asked for moves in steps of this, and is larger than the view by as much on each side. */
const WINDOW_STEP_PX = 256;

/** Zoomed in, only the ground in view is joined. */
function windowFor(camera: Camera | null, size: Size): Detail {
  const detail = detailFor(camera, size);
  const { pxPerM } = detail;
  if (!camera || !pxPerM) return detail;
  const stepM = WINDOW_STEP_PX / pxPerM;
  const stepped = (metres: number) => stepM * Math.round(metres / stepM);
  const side = (px: number) => WINDOW_STEP_PX * (2 + Math.ceil(px / camera.pxPerM / stepM));
  return { pxPerM, x: stepped(camera.x), y: stepped(camera.y), widthPx: side(size.width), heightPx: side(size.height) };
}

interface Props extends Pick<TeamScene, 'trails' | 'chosen' | 'pointedAt'> {
  team: TeamView;
  /** Where a replay has been asked to be. */
  position?: string;
  /** To the chosen robot, or to all. */
  send: Send | null;
  onChoose(name: string): void;
  alerts: ComponentChildren;
  children: ComponentChildren;
}

export function TeamMap({ team, position, send, onChoose, alerts, children, ...shown }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  const [hover, setHover] = useState<Point | null>(null);
  const [taken, setTaken] = useState<Camera | null>(null);
  const [detail, setDetail] = useState<Detail | null>(null);
  const asked = { at: detail && (position ? { position } : { newestSeq: team.mapSeq }), detail: detail ?? {} };
  const map = useLayer('occupancy', asked);
  // It takes a thread for each robot, so it is shown only on request.
  const [shaded, setShaded] = useState(false);
  useKeys({ u: () => setShaded(!shaded) });
  const showsUnsearched = team.searches && shaded;
  const unsearched = useVeil({ ...asked, at: showsUnsearched ? asked.at : null }, map.value, !position);

  const chosen = team.robots.find(({ name }) => name === shown.chosen);
  const points = [
    ...(map.value?.corners ?? []),
    ...team.robots.flatMap((robot) => poseOf(robot) ?? []),
    ...team.artifacts,
  ];
  const followed = chosen ? poseOf(chosen) : null;
  const { tools, camera, ...viewpoint } = useViewpoint({ size, taken, setTaken, points, followed, send });
  // The camera depends on the map's corners, and the ground to ask for on the camera.
  const wanted = size.width > 0 ? windowFor(taken && camera, size) : null;
  useLayoutEffect(() => setDetail(wanted), [JSON.stringify(wanted)]);

  // Eight robots sent to one point would be a slip.
  const lacksRobot = tools.tool === 'goto' && !chosen;
  function pick(point: Point) {
    if (tools.tool !== null && !lacksRobot) return tools.pick(point);
    const [nearest] = team.robots
      .map((robot) => ({
        name: robot.name,
        awayPx: distanceM(poseOf(robot) ?? { x: Infinity, y: 0 }, point) * camera.pxPerM,
      }))
      .sort((a, b) => a.awayPx - b.awayPx);
    if (nearest.awayPx < PICK_WITHIN_PX) onChoose(nearest.name);
  }
  const sketch = tools.zoneKind && { kind: tools.zoneKind, corners: hover ? [...tools.corners, hover] : tools.corners };
  const whom = chosen ? `For ${chosen.name} only.` : tools.zoneKind ? 'For all robots.' : undefined;

  return (
    <section class="map" aria-busy={!map.current} data-map-seq={map.value?.seq}>
      <div class="map-bar">
        {send && <ToolBar tools={tools} />}
        {team.searches && (
          <button type="button" aria-pressed={shaded} title="Key: U" onClick={() => setShaded(!shaded)}>
            Unsearched
          </button>
        )}
        <CameraButtons viewpoint={viewpoint} />
      </div>
      <div class="standing">{alerts}</div>
      <div class="map-frame" ref={frame}>
        <MapCanvas
          {...{ camera, size }}
          scene={(pen) => drawTeam(pen, { ...shown, team, map: map.value, unsearched, sketch })}
          awaitsMore={false}
          picking={tools.tool !== null}
          onCamera={viewpoint.take}
          onHover={setHover}
          onPick={pick}
        />
        <div class="alerts">
          {children}
          {map.error && <p class="alert warning">The map shown is out of date: {map.error}</p>}
          {lacksRobot ? (
            <p class="alert warning">First choose the robot that is to go.</p>
          ) : (
            <ToolHint tools={tools} whom={whom} />
          )}
        </div>
      </div>
      <div class="legend">
        <Key label="Free" fill={cssColour(FREE)} />
        {showsUnsearched && <UnsearchedKey />}
        <Key label="Wall" fill={cssColour(WALL)} />
        <span>➤ Robot, hollow if only last heard there</span>
        <span>○ Its goal</span>
        <Scale pxPerM={camera.pxPerM} hover={hover} />
      </div>
    </section>
  );
}
