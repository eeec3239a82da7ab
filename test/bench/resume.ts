// Kills missions with SIGKILL at 100 seeded moments in the simulator, and 100 more through rosbridge.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { survivesKills } from '../journal/crashes.ts';

const MOMENTS = 100;
const KILLS_PER_MISSION = 10;

async function series(name, robots) {
  const totals = { missions: 0, failed: 0, killed: 0, inMidGoal: 0, commands: 0, decisions: 0, outcomes: 0 };
  const ends = {};
  for (let seed = 1; totals.killed < MOMENTS && totals.failed < 3; seed++) {
    const dir = mkdtempSync(join(tmpdir(), 'sortie-'));
    const plan = {
      robot: robots[seed % robots.length],
      seed,
      kills: Math.min(KILLS_PER_MISSION, MOMENTS - totals.killed),
    };
    totals.missions++;
    try {
      const { end, areaM2: _areaM2, ...counts } = await survivesKills(dir, plan);
      for (const [key, count] of Object.entries(counts)) totals[key] += count;
      const how = `${end.reason}, home ${end.home}`;
      ends[how] = (ends[how] ?? 0) + 1;
      rmSync(dir, { recursive: true });
    } catch (error) {
      totals.failed++;
      console.error(`${plan.robot}, seed ${seed} failed; its files are in ${dir}\n`, error);
    }
  }
  console.log(
    `${name}: ${totals.killed} kills in ${totals.missions} missions; ${totals.inMidGoal} resumes had a goal in flight`,
  );
  console.log(
    `  acknowledged and checked: ${totals.commands} commands, ${totals.decisions} decisions, ${totals.outcomes} outcomes`,
  );
  console.log(`  ends: ${JSON.stringify(ends)}`);
  console.log(`  none lost, and every mission ends and verifies: ${totals.failed === 0 ? 'met' : 'MISSED'}`);
  if (totals.failed > 0) process.exitCode = 1;
}

await Promise.all([series('Simulator', ['sim']), series('rosbridge', ['ros1', 'ros2'])]);
