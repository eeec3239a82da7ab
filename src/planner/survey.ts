import { paintCanvas } from './canvas.ts';
import { perceptionTable } from './confidence.ts';
import { footing } from './footing.ts';
import { knownRuns } from './known-runs.ts';
import { spreadCosts } from './paths.ts';
import { leadOf, routeTo } from './routes.ts';
import type { Scene } from './scene.ts';
import { surveyTerrain, type Terrain } from './terrain.ts';
import { turningRoom } from './turning-room.ts';
import type { KnownMap, PlanRequest } from './types.ts';
import { valuationOf } from './valuation.ts';
import { outsideBoundaries, withoutBoundaries } from './zones.ts';

/** The map as a strategy perceives it, searched from the robot, and the way home over it. */
export function survey(map: KnownMap, request: PlanRequest, perceives: boolean) {
  const { settings, zones, pose, home } = request;
  const known = knownRuns(map.grid);
  const perception = perceives && map.looks ? { looks: map.looks, table: perceptionTable(known.kind, settings) } : null;
  const canvas = paintCanvas(map.grid, perception, known);
  const search = (terrain: Terrain) => {
    const seeds = footing(terrain, settings, pose);
    spreadCosts(terrain.costs, canvas.width, seeds);
    return seeds.length > 0;
  };

  // Boundaries fence the robot in once it is inside them, and they fence the way home if home is inside too.
  const homeOutside = home !== null && outsideBoundaries(zones, home);
  const crosses = outsideBoundaries(zones, pose) || (homeOutside && request.homeward === true);
  const drivingZones = crosses ? withoutBoundaries(zones) : zones;
  const terrain = surveyTerrain(canvas, settings, drivingZones);
  const hasFooting = search(terrain);
  let homeTerrain = terrain;
  if (crosses) {
    terrain.fencedCosts = surveyTerrain(canvas, settings, zones, 'other-side').costs;
  } else if (homeOutside) {
    homeTerrain = surveyTerrain(canvas, settings, withoutBoundaries(zones), 'other-side');
    search(homeTerrain);
  }

  const wayHome = home && routeTo(homeTerrain, settings, home);
  const room = turningRoom(terrain, settings);
  const sight = { canvas, settings, valuation: valuationOf(canvas, request) };
  const { searched = null, team = null } = map;
  const scene: Scene = { terrain, homeTerrain, room, sight, searched, team, request, homeM: wayHome?.pathM ?? null };
  return { scene, mapKind: known.kind, hasFooting, homeRoute: leadOf(wayHome?.route ?? []), drivingZones };
}
