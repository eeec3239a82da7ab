import { distanceM, type Point } from '../../grid/geometry.ts';
import type { Random } from '../../grid/random.ts';
import { type Course, Rock } from './rock.ts';

interface Layout {
  across: number;
  up: number;
  spacingM: number;
  jitterM: number;
  /** The share of the links left out of the spanning tree that are dug anyway, making loops. */
  loopShare: number;
}

/** Junctions on a jittered lattice, joined by a random spanning tree and a few loops. */
function network(random: Random, { across, up, spacingM, jitterM, loopShare }: Layout) {
  const jittered = (index: number) => (index + 0.6) * spacingM + random.between(-jitterM, jitterM);
  const junctions = Array.from({ length: across * up }, (_, i) => ({
    x: jittered(i % across),
    y: jittered(Math.floor(i / across)),
  }));
  const possible = junctions
    .flatMap((_, i) => [
      ...((i + 1) % across ? [[i, i + 1]] : []),
      ...(i + across < junctions.length ? [[i, i + across]] : []),
    ])
    .map((ends) => ({ ends, order: random.next() }))
    .sort((a, b) => a.order - b.order);
  let groups = junctions.map((_, i) => i);
  const links: [Point, Point][] = [];
  for (const { ends } of possible) {
    const [from, to] = ends.map((end) => groups[end]);
    if (from === to && random.next() >= loopShare) continue;
    groups = groups.map((group) => (group === from ? to : group));
    links.push([junctions[ends[0]], junctions[ends[1]]]);
  }
  const rock = new Rock((across + 0.2) * spacingM, (up + 0.2) * spacingM);
  return { rock, junctions, links, start: junctions[Math.floor(up / 2) * across] };
}

/** Digs from one junction to the next. `shape` gives the sideways swing and the radius at each fraction of the way. */
function dig(
  rock: Rock,
  [from, to]: [Point, Point],
  shape: (along: number) => { swingM: number; radiusM: number },
): void {
  const lengthM = distanceM(from, to);
  const [dx, dy] = [(to.x - from.x) / lengthM, (to.y - from.y) / lengthM];
  for (let atM = 0; atM <= lengthM; atM += 0.25) {
    const { swingM, radiusM } = shape(atM / lengthM);
    rock.disc({ x: from.x + dx * atM - dy * swingM, y: from.y + dy * atM + dx * swingM }, radiusM);
  }
}

/** A mine: long straight drifts, with dead ends and a few loops. */
export function tunnel(random: Random): Course {
  const { rock, links, start } = network(random, { across: 8, up: 6, spacingM: 17, jitterM: 2, loopShare: 0.25 });
  for (const link of links) {
    const radiusM = random.between(1.4, 2);
    dig(rock, link, () => ({ swingM: 0, radiusM: radiusM + random.between(0, 0.15) }));
  }
  return { grid: rock.grid, start };
}

/** Winding passages of changing width between chambers strewn with boulders. */
export function cave(random: Random): Course {
  const { rock, junctions, links, start } = network(random, {
    across: 7,
    up: 5,
    spacingM: 20,
    jitterM: 4,
    loopShare: 0.2,
  });
  for (const link of links) {
    const [bendM, wiggleM, phase] = [random.between(-3, 3), random.between(-1.5, 1.5), random.between(0, 6)];
    dig(rock, link, (along) => ({
      swingM: bendM * Math.sin(Math.PI * along) + wiggleM * Math.sin(3 * Math.PI * along),
      radiusM: 1.6 + 0.7 * Math.sin(phase + 7 * along) + random.between(0, 0.3),
    }));
  }
  const near = ({ x, y }: Point, spreadM: number) => ({
    x: x + random.between(-spreadM, spreadM),
    y: y + random.between(-spreadM, spreadM),
  });
  for (const junction of junctions.filter(() => random.next() < 0.5)) {
    for (let lobe = 0; lobe < 6; lobe++) rock.disc(near(junction, 3), random.between(2.5, 4));
    for (let boulder = 0; boulder < 6; boulder++) rock.boulder(near(junction, 4), random.between(0.3, 1), start);
  }
  return { grid: rock.grid, start };
}
