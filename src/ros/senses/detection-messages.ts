import { z } from 'zod';
import { header, messageType, quaternion, type Stamp, vector } from '../link/messages.ts';
import { compose, IDENTITY, normalised, type Vector } from '../link/transform.ts';

const MAX_PER_MESSAGE = 200;
const MARKER_ADD = 0;
/** CUBE_LIST, SPHERE_LIST and POINTS mark each of their points, and not their pose. */
const MARKER_LISTS = new Set([6, 7, 8]);

/** Something that a detector saw, in the frame that it saw it in. */
export interface Sighting {
  frame: string;
  stamp: Stamp;
  position: Vector;
  label?: string;
  confidence?: number;
}

/** One bad item does not spoil the others in its message. */
const listOf = <Item>(item: z.ZodType<Item>) =>
  z.custom<unknown[]>(Array.isArray, 'is no list').transform((items) =>
    items
      .slice(0, MAX_PER_MESSAGE)
      .map((raw) => item.safeParse(raw).data)
      .filter((valid) => valid !== undefined),
  );

const placed = z.object({ position: vector });
const score = z.number().optional().catch(undefined);
const hypothesis = z
  .object({
    // From Galactic on. Before that the two fields stand alone, and ROS 1's id is a number.
    hypothesis: z.object({ class_id: z.string(), score }).optional(),
    id: z.union([z.string(), z.number()]).optional(),
    score,
    pose: z.object({ pose: placed }).optional().catch(undefined),
  })
  .transform(({ hypothesis, id, score, pose }) => ({
    label: hypothesis?.class_id ?? (typeof id === 'number' ? `class ${id}` : id),
    confidence: hypothesis?.score ?? score,
    position: pose?.pose.position,
  }));
const detection = z.object({
  header: header.optional(),
  results: listOf(hypothesis).default([]),
  bbox: z.object({ center: placed }).optional(),
});

const detections = z.object({ header, detections: listOf(detection) }).transform((message) =>
  message.detections.flatMap(({ header: own, results, bbox }): Sighting[] => {
    const [best] = results.toSorted((a, b) => (b.confidence ?? 0) - (a.confidence ?? 0));
    // Detectors fill in the box, or the hypothesis's pose, and leave the other at zero.
    const position = [bbox?.center.position, best?.position].find((at) => at && (at.x || at.y || at.z));
    const { frame_id: frame, stamp } = own?.frame_id ? own : message.header;
    return position ? [{ ...best, frame, stamp, position }] : [];
  }),
);

const pose = z
  .object({ header, pose: placed })
  .transform(({ header, pose }): Sighting[] => [{ frame: header.frame_id, stamp: header.stamp, ...pose }]);

const marker = z
  .object({
    header,
    ns: z.string().default(''),
    text: z.string().default(''),
    type: z.int().default(0),
    action: z.int().default(MARKER_ADD),
    pose: placed.extend({ orientation: quaternion.optional() }),
    points: listOf(vector).default([]),
  })
  .transform(({ header, ns, text, type, action, pose: { position, orientation: q }, points }): Sighting[] => {
    if (action !== MARKER_ADD) return [];
    const rotation = q && Math.hypot(q.x, q.y, q.z, q.w) > 1e-6 ? normalised(q) : IDENTITY.rotation;
    const inFrame = (translation: Vector) => compose({ translation: position, rotation }, { ...IDENTITY, translation });
    const positions = MARKER_LISTS.has(type) ? points.map((point) => inFrame(point).translation) : [position];
    return positions.map((position) => ({ frame: header.frame_id, stamp: header.stamp, position, label: text || ns }));
  });

const markers = z
  .object({ markers: listOf(marker) })
  .transform(({ markers }) => markers.flat().slice(0, MAX_PER_MESSAGE));

export const DETECTION_TYPES = {
  detections: messageType('vision_msgs/Detection3DArray', detections),
  pose: messageType('geometry_msgs/PoseStamped', pose),
  marker: messageType('visualization_msgs/Marker', marker),
  markers: messageType('visualization_msgs/MarkerArray', markers),
};
