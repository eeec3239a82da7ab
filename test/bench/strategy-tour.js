// The covering tour problem, by ruin and recreate under simulated annealing.
const ROUNDS = 1500;
const MAX_RUINED = 10;
/** At first, a round that lengthens the tour by this share is often kept. */
const FIRST_HEAT = 0.01;

/** Counts how many stops see each sample, and how many unseen samples each place would add. */
class Cover {
  seen = 0;

  constructor({ views, samples }) {
    const seers = Array.from({ length: samples }, () => []);
    for (const [place, view] of views.entries()) for (const sample of view) seers[sample].push(place);
    this.views = views;
    this.seers = seers.map((places) => Int32Array.from(places));
    this.looks = new Int32Array(samples);
    this.gains = Int32Array.from(views, (view) => view.length);
  }

  /** `by` is 1 to add a stop, and -1 to take it away. */
  change(place, by) {
    const { looks, gains } = this;
    for (const sample of this.views[place]) {
      looks[sample] += by;
      if (looks[sample] !== (by > 0 ? 1 : 0)) continue;
      this.seen += by;
      const seers = this.seers[sample];
      for (let i = 0; i < seers.length; i++) gains[seers[i]] -= by;
    }
  }
}

/** Adds the stops with the most gain for their detour until enough is seen. */
function recreate(tour, cover, { gaps, wanted }, random) {
  const overhead = 10 + 200 * random.next();
  while (cover.seen < wanted) {
    let [best, bestPlace, bestAt] = [0, -1, 0];
    for (let place = 0; place < gaps.length; place++) {
      const gain = Math.min(cover.gains[place], wanted - cover.seen);
      if (gain <= best * overhead) continue;
      const from = gaps[place];
      let [detour, at] = [from[tour.at(-1)], tour.length];
      for (let i = 1; i < tour.length; i++) {
        if (from[tour[i]] + from[tour[i - 1]] - gaps[tour[i - 1]][tour[i]] >= detour) continue;
        detour = from[tour[i]] + from[tour[i - 1]] - gaps[tour[i - 1]][tour[i]];
        at = i;
      }
      const worth = (gain * (1 - 0.3 * random.next())) / (detour + overhead);
      if (worth > best) [best, bestPlace, bestAt] = [worth, place, at];
    }
    if (bestPlace < 0) throw new Error('the viewpoints do not see enough of the floor');
    tour.splice(bestAt, 0, bestPlace);
    cover.change(bestPlace, 1);
  }
}

/** 2-opt, for a tour whose start is fixed and whose end is free. */
function untangle(tour, gaps) {
  for (let improved = true; improved; ) {
    improved = false;
    for (let i = 1; i < tour.length; i++) {
      for (let j = i + 1; j < tour.length; j++) {
        const onward = j + 1 < tour.length ? gaps[tour[j + 1]][tour[i]] - gaps[tour[j + 1]][tour[j]] : 0;
        if (gaps[tour[i - 1]][tour[j]] + onward >= gaps[tour[i - 1]][tour[i]]) continue;
        tour.splice(i, j + 1 - i, ...tour.slice(i, j + 1).reverse());
        improved = true;
      }
    }
  }
}

/**
 * A short open tour from place 0 whose stops see `wanted` samples. `gaps[a][b]` is the path cost between two places,
 * and `views[a]` lists the samples that one sees.
 */
export function coveringTour(problem, random) {
  const { gaps } = problem;
  const lengthOf = (stops) => stops.reduce((sum, stop, i) => sum + gaps[stop][stops[Math.max(0, i - 1)]], 0);
  const cover = new Cover(problem);
  cover.change(0, 1);
  let tour = [0];
  recreate(tour, cover, problem, random);
  let best = tour;
  for (let round = 0; round < ROUNDS && tour.length > 1; round++) {
    const near = gaps[tour[1 + random.below(tour.length - 1)]];
    const byNearness = tour.slice(1).sort((a, b) => near[a] - near[b]);
    const ruined = byNearness.slice(0, 1 + random.below(MAX_RUINED));
    const next = tour.filter((stop) => !ruined.includes(stop));
    for (const stop of ruined) cover.change(stop, -1);
    recreate(next, cover, problem, random);
    untangle(next, gaps);
    const heat = FIRST_HEAT * (1 - round / ROUNDS);
    const kept = lengthOf(next) < lengthOf(tour) * (1 - heat * Math.log(1 - random.next())) ? next : tour;
    for (const stop of kept) if (!next.includes(stop)) cover.change(stop, 1);
    for (const stop of next) if (!kept.includes(stop)) cover.change(stop, -1);
    tour = kept;
    if (lengthOf(tour) < lengthOf(best)) best = tour;
  }
  return best;
}
