import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filter, firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { startMission } from '../../src/runner/launch.ts';
import { settingsSchema } from '../../src/settings/settings.ts';
import { missionFile, PATIENT, serveTinyWorld, startSortie } from '../ros/support/served.ts';
import { scratchDir, sortie } from '../support/cli.ts';
import { hasShared, sharedMaps } from '../support/shared.ts';

const WAIT = { timeout: 120_000 };
const ROBOT = { radius: 0.2 };

test.skipIf(!hasShared).each(['ros1', 'ros2'])(
  'explores Willow against sortie sim --dialect %s',
  { timeout: 600_000 },
  async (dialect) => {
    const { path, start } = sharedMaps().find(({ name }) => name === 'willow');
    const robot = { ...ROBOT, speed: 3 };
    const world = missionFile({ robot, sim: { map: path, start, mapPeriod: 2, turnRate: 8 } });
    const sim = startSortie(['sim', world, '--port', '0', '--dialect', dialect, '--speed', 'max', '--json']);
    await expect.poll(() => sim.output.stdout, WAIT).toMatch(/\n$/);

    const ros = { url: JSON.parse(sim.output.stdout).url, timeouts: PATIENT };
    const run = startMission(settingsSchema.parse({ duration: '2h', robot, ros }), { inline: true });
    onTestFinished(() => run.close());
    await firstValueFrom(run.event$.pipe(filter(({ truth }) => truth?.coverage >= 0.95)));
    await run.command({ name: 'stop' }, 'library');
    expect((await run.finished).endReason).toBe('operator-stop');

    sim.child.kill('SIGINT');
    expect(await sim.exited).toMatchObject({ status: 0, stderr: expect.stringMatching(/Coverage (9[5-9]|100)/) });
  },
);

test('doctor passes; then Ctrl-C cancels the goal and closes a journal that holds no credentials', async () => {
  const { url, simulator } = await serveTinyWorld({ dialect: 'ros2', speed: 1, robot: { ...ROBOT, speed: 0.02 } });
  const ros = { url: `${url.replace('//', '//me:hunter2@')}/?token=hunter2`, timeouts: { ...PATIENT, subscribe: 30 } };
  const path = missionFile({ robot: ROBOT, ros });
  const doctor = await sortie(['doctor', path, '--json']);
  expect([doctor.status, JSON.parse(doctor.stdout).ok]).toEqual([0, true]);

  const db = join(dirname(path), 'run.db');
  const { child, exited } = startSortie(['run', path, '--headless', '--db', db, '--json']);
  await expect.poll(() => simulator.goal, WAIT).not.toBeNull();
  child.kill('SIGINT');
  const { status, stdout, stderr } = await exited;
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ endReason: 'operator-stop', cancelUnconfirmed: false });
  expect(simulator.goal).toBeNull();
  expect(doctor.stdout + doctor.stderr + stdout + stderr + readFileSync(db, 'latin1')).not.toContain('hunter2');
});

test('doctor fails with status 1 when the bridge refuses', async () => {
  const { url, bridge } = await serveTinyWorld();
  bridge.inject('drop', 200);
  expect(await sortie(['doctor', missionFile({ ros: { url, timeouts: PATIENT } })])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^FAIL link .*503\n +\S/),
  });
});

test('sim refuses bad input with status 2', async () => {
  const { url } = await serveTinyWorld();
  const world = missionFile({ sim: { world: 'tunnel' } });
  for (const [args, words] of [
    [[missionFile({ ros: { url } }), '--port', '0'], /no "sim" section/],
    [[world, '--port', '0', '--fault', 'melt@3'], /KIND@AT/],
    [[world, '--port', '0', '--quirk', 'brige=2.1'], /"bridge"/],
    [[world, '--port', new URL(url).port], /cannot listen/],
  ]) {
    expect(await sortie(['sim', ...args])).toMatchObject({ status: 2, stderr: expect.stringMatching(words) });
  }
});

test('init --from writes a file that doctor passes, and writes none when the bridge refuses', async () => {
  const { url, bridge } = await serveTinyWorld({ dialect: 'ros2' });
  const path = join(scratchDir(), 'robot.yaml');
  const patient = Object.entries(PATIENT).flatMap(([key, seconds]) => ['--set', `ros.timeouts.${key}=${seconds}`]);
  const init = await sortie(['init', path, '--from', url, ...patient, '--json']);
  expect(JSON.parse(init.stdout)).toEqual({ path, notFound: [] });
  expect(await sortie(['doctor', path])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^ok +footprint/m) });

  bridge.inject('drop', 200);
  const refused = await sortie(['init', `${path}.2`, '--from', url]);
  expect([refused.status > 0, existsSync(`${path}.2`)]).toEqual([true, false]);
  expect(refused.stderr).toMatch(/503.*rosbridge/);
});
