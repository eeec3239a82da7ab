// One mission of a team, or of one robot, from the course's gate. It runs in a worker thread, on the built product.
import { startTeam } from '../../dist/radio/team.js';
import { runTrial } from '../../dist/runner/trial.js';
import { missionSchema } from '../../dist/settings/settings.js';

export default async function trial({ mission }) {
  const settings = missionSchema.parse(mission);
  if (!settings.team) return { summary: await runTrial(settings) };
  const team = startTeam(settings, { speed: 'max' });
  const summary = await team.finished;
  await team.close();
  return { summary };
}
