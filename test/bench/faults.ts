// The seeded fault simulation at length, on every core. An argument sets the number of missions.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runFaultyMissions } from '../ros/support/fault-simulation.ts';

if (process.send) {
  const [firstSeed, count] = process.argv.slice(2).map(Number);
  const dir = mkdtempSync(join(tmpdir(), 'sortie-'));
  const counts = await runFaultyMissions(firstSeed, count, dir, (error) => {
    console.error(error.message, error.actual ?? '');
    process.exitCode = 1;
  });
  rmSync(dir, { recursive: true });
  process.send(counts, () => process.exit());
} else {
  const missions = Number(process.argv[2] ?? 10_000);
  const share = Math.ceil(missions / availableParallelism());
  const totals = { ends: {}, outcomes: {}, met: {} };
  const exits = [];
  for (let done = 0; done < missions; done += share) {
    const child = fork(fileURLToPath(import.meta.url), [done + 1, Math.min(share, missions - done)].map(String));
    child.on('message', (counts) => {
      for (const [kind, total] of Object.entries(totals)) {
        for (const [name, count] of Object.entries(counts[kind])) total[name] = (total[name] ?? 0) + count;
      }
    });
    exits.push(once(child, 'exit'));
  }
  const kept = (await Promise.all(exits)).every(([status]) => status === 0);
  console.log(`Missions: ${JSON.stringify(totals.ends)}\nGoals: ${JSON.stringify(totals.outcomes)}`);
  console.log(`Met: ${JSON.stringify(totals.met)}`);
  console.log(`${missions} missions in ${process.uptime().toFixed(0)} s; every rule kept: ${kept ? 'met' : 'MISSED'}`);
  process.exitCode = kept ? 0 : 1;
}
