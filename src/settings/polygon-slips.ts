// Nothing here may need Node: the console's page checks a zone as it is drawn.

type Corner = readonly [number, number];
type Polygon = readonly Corner[];

/** A loop with less than this share of the outline's area is a wobble of the hand, and changes nothing that matters. */
const HARMLESS_LOOP = 0.01;
const MOST_CORNERS_REORDERED = 8;
const LEAST_SPAN_M = 0.05;
const MOST_SPAN_M = 5000;

const minus = (a: Corner, b: Corner): Corner => [a[0] - b[0], a[1] - b[1]];
const cross = (a: Corner, b: Corner) => a[0] * b[1] - a[1] * b[0];
const lengthOf = ([x, y]: Corner) => Math.hypot(x, y);
const shown = (corner: Corner) => `[${corner.map((value) => Number(value.toFixed(3))).join(', ')}]`;

/** The first two edges that cross, each by the corner that it starts from. Edges that only touch do not count. */
function firstCrossing(polygon: Polygon): [number, number] | null {
  const corners = [...polygon, polygon[0]].map((corner) => minus(corner, polygon[0]));
  // Twice the area swept up to each corner, which gives any loop's area at once.
  const swept = [0];
  for (let i = 0; i < polygon.length; i++) swept.push(swept[i] + cross(corners[i], corners[i + 1]));
  for (let i = 0; i < polygon.length; i++) {
    const edge = minus(corners[i + 1], corners[i]);
    for (let j = i + 2; j < polygon.length; j++) {
      const [other, gap] = [minus(corners[j + 1], corners[j]), minus(corners[j], corners[i])];
      const [along, alongOther] = [cross(gap, other) / cross(edge, other), cross(gap, edge) / cross(edge, other)];
      if (!(along >= 0 && along < 1 && alongOther >= 0 && alongOther < 1)) continue;
      const at: Corner = [corners[i][0] + along * edge[0], corners[i][1] + along * edge[1]];
      const loop = cross(at, corners[i + 1]) + swept[j] - swept[i + 1] + cross(corners[j], at);
      const rest = swept[polygon.length] - loop;
      const harmful = Math.min(Math.abs(loop), Math.abs(rest)) > HARMLESS_LOOP * (Math.abs(loop) + Math.abs(rest));
      // At a corner, loops that wind the same way only touch, and so do the two sides of a slit that leads to a hole.
      const onCorner = along === 0 || alongOther === 0;
      if (harmful && (!onCorner || (loop * rest < 0 && !hasSlit(polygon)))) return [i, j];
    }
  }
  return null;
}

/** Whether some edge is walked both ways. */
function hasSlit(polygon: Polygon): boolean {
  const edges = polygon.map((corner, i) => [String(corner), String(polygon[(i + 1) % polygon.length])]);
  const walked = new Set(edges.map(([from, to]) => `${from} ${to}`));
  return edges.some(([from, to]) => from !== to && walked.has(`${to} ${from}`));
}

function inOrderRoundCentre(polygon: Polygon): Polygon {
  const mean = (axis: 0 | 1) => polygon.reduce((sum, corner) => sum + corner[axis], 0) / polygon.length;
  const bearing = ([x, y]: Corner) => Math.atan2(y - mean(1), x - mean(0));
  return polygon.toSorted((a, b) => bearing(a) - bearing(b));
}

function spanM(polygon: Polygon): number {
  const along = (axis: 0 | 1) => polygon.map((corner) => corner[axis]);
  return Math.max(...([0, 1] as const).map((axis) => Math.max(...along(axis)) - Math.min(...along(axis))));
}

function isFlat(polygon: Polygon): boolean {
  const corners = polygon.map((corner) => minus(corner, polygon[0]));
  const far = corners.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
  return corners.every((corner) => Math.abs(cross(far, corner)) <= 1e-6 * lengthOf(far));
}

/** Why a polygon cannot be what was meant, or null. A line does for a wall: it forbids the cells that it crosses. */
export function polygonFault(polygon: Polygon, kind?: string): string | null {
  const crossing = firstCrossing(polygon);
  if (crossing) {
    const [a, b] = crossing.map((i) => `${shown(polygon[i])} to ${shown(polygon[(i + 1) % polygon.length])}`);
    const reordered = polygon.length <= MOST_CORNERS_REORDERED && inOrderRoundCentre(polygon).map(shown).join(', ');
    return `its edges cross (${a} and ${b}); list the corners in order round the outline${reordered ? `, such as [${reordered}]` : ''}`;
  }
  return kind !== 'keep-out' && isFlat(polygon) ? 'its corners lie on one line, so it encloses nothing' : null;
}

/** Why a polygon on the map may not be what was meant, or null. */
export function polygonDoubt(polygon: Polygon): string | null {
  const span = spanM(polygon);
  if (span < LEAST_SPAN_M) return `it is under ${LEAST_SPAN_M} m across; corners are metres in the map's frame`;
  if (span > MOST_SPAN_M) return `it is ${Math.round(span)} m across; corners are metres, unless they have a unit`;
  return isFlat(polygon) ? 'its corners lie on one line, so it encloses nothing' : null;
}
