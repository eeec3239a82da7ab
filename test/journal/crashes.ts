import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { verifyJournal } from '../../src/audit/verify.ts';
import { Random } from '../../src/grid/random.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { CLI } from '../support/cli.ts';
import { roomsIn } from './rooms.ts';

const SPEED = '20';
const LONGEST_LIFE_MS = 500;
const SHARE_KILLED_STARTING = 0.2;

/** Starts the command. `address` is the first URL that it prints, or null if it leaves without one. */
function launch(args, children) {
  const child = spawn(process.execPath, [CLI, ...args], { stdio: ['ignore', 'pipe', 'pipe'] });
  children.push(child);
  const exited = once(child, 'close');
  const output = { stdout: '', stderr: '' };
  const address = new Promise((resolve) => {
    for (const name of ['stdout', 'stderr']) {
      child[name].on('data', (chunk) => {
        output[name] += chunk;
        const url = /(ws|http):\/\/127\.0\.0\.1:\d+/.exec(output[name]);
        if (url) resolve(url[0]);
      });
    }
    void exited.then(() => resolve(null));
  });
  return { child, exited, address, output };
}

function randomCommand(random) {
  const [id, x] = [`zone-${random.below(3)}`, random.between(30, 40)];
  const commands = [
    { name: 'entropy', entropy: { alpha: 0.5 + random.below(10) / 2 } },
    { name: 'note', text: `note ${random.next()}` },
    {
      name: 'add-zone',
      id,
      kind: 'keep-out',
      polygon: [
        [x, 0],
        [x + 1, 0],
        [x, 1],
      ],
    },
    { name: 'remove-zone', id },
    { name: 'time-limit', durationS: 900 + random.below(100) },
    { name: 'pause' },
    { name: 'resume' },
    { name: 'resume' },
  ];
  return commands[random.below(commands.length)];
}

const post = (url, command) =>
  fetch(`${url}/api/commands`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(command),
  });

/** Commands and watches a mission until it stops answering. All that it acknowledged or showed goes in `told`. */
async function operate(url, random, told) {
  try {
    for (let after = 0; ; await sleep(random.between(0, 60))) {
      const reply = await post(url, randomCommand(random));
      const { warnings: _, ...event } = await reply.json();
      if (reply.ok) told.push(event);
      const shown = await (await fetch(`${url}/api/events?after=${after}`)).json();
      told.push(...shown);
      after = shown.at(-1)?.seq ?? after;
    }
  } catch {
    // The process is gone.
  }
}

/** With a console, a mission that has explored everything waits for its operator. */
async function sendHomeWhenHolding(url) {
  try {
    while ((await (await fetch(`${url}/api/status`)).json()).phase !== 'holding') await sleep(50);
    await post(url, { name: 'home' });
  } catch {
    // It has ended by itself.
  }
}

function eventsIn(path) {
  const journal = JournalReader.open(path);
  const events = [...journal.events()];
  journal.close();
  return events;
}

/** What must hold across every crash, judged from the events alone. */
function checkContinuity(events) {
  let { entropy } = events[0].settings;
  const live = new Set();
  for (const [i, event] of events.entries()) {
    if (event.type === 'command' && event.command.name === 'entropy') entropy = event.command.entropy;
    if (event.type === 'decision') assert.deepEqual(event.entropy, entropy, `the α of decision ${event.n}`);
    if (event.type === 'mission.resumed') assert.equal(event.timeS, events[i - 1].timeS, 'the time at a resume');
    if (event.type === 'goal') assert.ok(live.add(event.goalId).size <= 2, `goal ${event.goalId} overlaps two others`);
    if (event.type === 'outcome') assert.ok(live.delete(event.goalId), 'an outcome of no live goal');
  }
  assert.deepEqual([...live], [], 'a goal without an outcome');
}

/**
 * Runs a mission on `robot` (sim, or ros1 or ros2 through `sortie sim`), kills it up to `kills` times at seeded
 * moments, resumes it each time, and lets it finish. Throws if anything that it had acknowledged is lost.
 */
export async function survivesKills(dir, { robot, seed, kills }) {
  const [moments, whims] = [new Random(seed, 1), new Random(seed, 2)];
  const [children, told] = [[], []];
  const [db, world, remote] = ['mission.db', 'world.yaml', 'remote.yaml'].map((name) => join(dir, name));
  const common = { seed, duration: 900, robot: { speed: 2 }, sensor: { range: 5, beams: 120 } };
  writeFileSync(world, JSON.stringify({ ...common, sim: roomsIn(dir) }));
  try {
    if (robot !== 'sim') {
      const url = await launch(['sim', world, '--port', '0', '--dialect', robot, '--speed', SPEED], children).address;
      // At this speed a busy machine's hiccup is many seconds of the robot's time.
      writeFileSync(remote, JSON.stringify({ ...common, goals: { poseTimeout: 30 }, ros: { url } }));
    }
    const start = (speed) => {
      const command = existsSync(db) ? ['resume', db] : ['run', robot === 'sim' ? world : remote, '--db', db];
      return launch([...command, '--port', '0', '--json', ...(robot === 'sim' ? ['--speed', speed] : [])], children);
    };

    let [killed, startUpMs, events] = [0, 0, []];
    const hasEnded = () => events.at(-1)?.type === 'mission.ended';
    while (killed < kills && !hasEnded()) {
      const [startedMs, run] = [performance.now(), start(SPEED)];
      const operating = run.address.then((url) => url && operate(url, whims, told));
      if (killed > 0 && moments.next() < SHARE_KILLED_STARTING) {
        await sleep(moments.between(0.5, 1) * startUpMs);
      } else {
        assert.ok(await run.address, run.output.stderr);
        startUpMs = performance.now() - startedMs;
        await sleep(moments.between(0, LONGEST_LIFE_MS));
      }
      run.child.kill('SIGKILL');
      const [[, signal]] = await Promise.all([run.exited, operating]);
      if (signal === 'SIGKILL') killed++;
      events = eventsIn(db);
      assert.ok(signal === 'SIGKILL' || hasEnded(), run.output.stderr);
      for (const event of told) assert.deepEqual(events[event.seq - 1], event);
    }

    let head;
    if (!hasEnded()) {
      const run = start('max');
      const url = await run.address;
      await post(url, { name: 'resume' }).catch(() => {});
      await sendHomeWhenHolding(url);
      assert.deepEqual(await run.exited, [0, null], run.output.stderr);
      head = JSON.parse(run.output.stdout).head;
      events = eventsIn(db);
    }
    for (const event of told) assert.deepEqual(events[event.seq - 1], event);
    checkContinuity(events);
    const { mismatch, state } = await verifyJournal(db, { head });
    assert.deepEqual({ mismatch, state }, { mismatch: null, state: 'ended' });

    const distinct = (type) => new Set(told.filter((event) => event.type === type).map(({ seq }) => seq)).size;
    return {
      killed,
      end: events.at(-1),
      areaM2: events.findLast(({ type }) => type === 'tick').areaM2,
      inMidGoal: events.filter(({ type, reason }) => type === 'cancel' && reason === 'resumed').length,
      commands: distinct('command'),
      decisions: distinct('decision'),
      outcomes: distinct('outcome'),
    };
  } finally {
    for (const child of children) child.kill('SIGKILL');
  }
}
