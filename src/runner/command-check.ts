import type { Command } from '../mission/commands.ts';
import type { MissionFold } from '../mission/fold.ts';
import { warnings, zonesAfter } from '../mission/rules/commands.ts';
import { isKeptOut } from '../mission/rules/fence.ts';
import { commandWarnings } from '../settings/command-slips.ts';
import type { Planner } from './planner-pool.ts';

const CUTS_OFF_HOME = 'That zone cuts the robot off from home: it cannot get home until the zone is removed.';

/** Only the planner can tell whether a new zone leaves a way home. It reads the fold before it returns. */
async function cutsOffHome(fold: MissionFold, command: Command, planner: Planner): Promise<boolean> {
  const { state, known: map } = fold;
  const zones = command.name === 'add-zone' && zonesAfter(state, command);
  const request = zones && fold.request();
  if (!zones || !request || !map || state.plan.cutOff || isKeptOut(zones, request.home)) return false;
  const routes = await planner.plan({ wanted: 'routes', map, request: { ...request, zones } }).catch(() => null);
  return routes?.homeM === null;
}

/** What a command will do that the operator may not expect, judged on the mission as it is before the command. */
export async function warningsFor(fold: MissionFold, command: Command, planner: Planner): Promise<string[]> {
  const known = [...commandWarnings(command), ...warnings(fold.state, command)];
  return (await cutsOffHome(fold, command, planner)) ? [...known, CUTS_OFF_HOME] : known;
}
