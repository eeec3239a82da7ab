// npm run bench:radio -- [mission] [silence] [mishaps] [--scale N] [--course NAME] [--runs N]
// The first two run the built `sortie run` and `sortie base` on a SubT course, with a TCP proxy between them.
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { verifyJournal } from '../../src/audit/verify.ts';
import { Random } from '../../src/grid/random.ts';
import { runMishaps } from '../radio/mishaps.ts';
import { startSortie } from '../radio/processes.ts';
import { radioProxy } from '../radio/proxy.ts';
import { SHARED_DIR } from '../support/shared.ts';

const KBPS = 100;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: 'string', default: '1' },
    course: { type: 'string', default: 'subt_tunnel_circuit_01' },
    runs: { type: 'string', default: '1000' },
  },
});
const scale = Number(values.scale);
const passS = (seconds) => sleep((1000 * seconds) / scale);
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;

function usage({ pid }) {
  if (!existsSync(`/proc/${pid}/stat`)) return 'not measured';
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ').slice(13, 15).map(Number);
  const peakKb = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
  return `${((user + system) / 100).toFixed(0)} s of CPU, ${(peakKb / 1024).toFixed(0)} MiB at most`;
}

async function withBase(dir, kbps, work) {
  const { radius, start, artifacts } = JSON.parse(readFileSync(join(SHARED_DIR, 'courses/index.json'), 'utf8'))[
    values.course
  ];
  const sim = { map: join(SHARED_DIR, 'courses', values.course, 'map.yaml'), start, artifacts };
  const [file, db] = [join(dir, 'mission.yaml'), join(dir, 'robot.db')];
  writeFileSync(
    file,
    JSON.stringify({ duration: '30m', entropy: { alpha: 2 }, robot: { radius }, search: { range: 3 }, sim }),
  );
  const oneCore = existsSync('/usr/bin/taskset') ? ['taskset', '-c', '0'] : [];
  const robot = startSortie(
    ['run', file, '--db', db, '--port', '0', '--speed', values.scale, '--json', '--stay'],
    oneCore,
  );
  const proxy = await radioProxy(await robot.url, kbps);
  const base = startSortie(['base', '--robot', `red=${proxy.url}`, '--dir', dir, '--port', '0']);
  const url = await base.url;
  const ask = async (path, body?) => {
    const post = body && {
      method: 'POST',
      body: JSON.stringify(body),
      headers: { 'content-type': 'application/json' },
    };
    const response = await fetch(`${url}api/${path}`, post);
    return path.startsWith('picture') ? response.arrayBuffer() : response.json();
  };
  try {
    await work({ robot, base, proxy, ask, db, report: async () => (await ask('robots'))[0] });
  } finally {
    await Promise.all([robot.kill('SIGTERM'), base.kill('SIGTERM')]);
    proxy.close();
  }
}

/** Contacts of 5 to 60 s, each followed by a cut as long. The supervisor looks on, and gives a command in every cut. */
const mission = (dir) =>
  withBase(dir, KBPS * scale, async ({ robot, base, proxy, ask, db, report }) => {
    const random = new Random(1);
    let [cuts, worstBehindS] = [0, 0];
    for (; ; cuts++) {
      const spellS = random.between(5, 60);
      proxy.mend();
      await passS(spellS);
      const { copy } = await report();
      worstBehindS = Math.max(worstBehindS, copy.behindS);
      if (copy.complete) break;
      proxy.cut(cuts % 2 === 0 ? 'stall' : 'reset');
      const command =
        cuts % 4 === 3 ? { name: 'entropy', entropy: { alpha: 1 + (cuts % 3) } } : { name: 'note', text: `${cuts}` };
      await Promise.all([
        passS(spellS),
        ask('commands', command),
        ask('view'),
        ask('picture?widthPx=900&heightPx=500'),
      ]);
    }
    const { copy, outbox } = await report();
    const summary = JSON.parse(robot.output.stdout);
    assert.equal(copy.head, summary.head);
    console.log(`mission: ${values.course}, ${summary.durationS} s at ${scale} times real time, ${cuts} cuts`);
    console.log(`  sent ${megabytes(proxy.bytes.down)} down and ${megabytes(proxy.bytes.up)} up, HTTP included`);
    console.log(
      `  the journal has ${copy.events} events in ${megabytes(statSync(db).size)}; the copy has the robot's head`,
    );
    console.log(`  at the end of a contact the map was at most ${worstBehindS} s behind`);
    const undelivered = outbox.filter(({ status }) => status !== 'delivered');
    console.log(`  of the last ${outbox.length} commands, ${outbox.length - undelivered.length} were delivered`);
    for (const { n, status, why } of undelivered) console.log(`    ${n} was ${status}: ${why}`);
    console.log(`  robot, with its simulator: ${usage(robot)}; base: ${usage(base)}`);
    assert.ok((await verifyJournal(join(dir, 'red.db'), { head: summary.head, threads: 1 })).ok);
    console.log('  the copy verifies');
  });

/** Only the silence is scaled: the bit rate and the measured times are real. */
const silence = (dir) =>
  withBase(dir, KBPS, async ({ robot, proxy, ask, report }) => {
    while (!(await report()).copy.events) await sleep(100);
    proxy.cut('drop');
    await passS(600);
    await ask('commands', { name: 'stop' });
    const { timeS, artifacts } = await (await fetch(`${await robot.url}api/status`)).json();
    const [mendedMs, times] = [performance.now(), {}];
    proxy.mend();
    for (; !times.stop; await sleep(10)) {
      const { heard, outbox } = await report();
      const tookS = ((performance.now() - mendedMs) / 1000).toFixed(2);
      if (heard.timeS >= timeS && heard.artifacts >= artifacts.length) times.status ??= tookS;
      if (outbox[0].status === 'delivered') times.stop = tookS;
    }
    console.log(
      `silence: status and ${artifacts.length} artifacts after ${times.status} s, the stop's answer after ${times.stop} s`,
    );
  });

async function mishaps(dir) {
  const totals = {};
  for (let seed = 1; seed <= Number(values.runs); seed++) {
    const own = mkdtempSync(join(dir, 'run-'));
    const counts = await runMishaps(seed, own).catch((cause) => Promise.reject(new Error(`seed ${seed}`, { cause })));
    for (const [what, count] of Object.entries(counts)) totals[what] = (totals[what] ?? 0) + count;
    rmSync(own, { recursive: true });
  }
  console.log(`mishaps: ${values.runs} runs, no command lost or doubled, every copy a prefix`, totals);
}

const PARTS = { mission, silence, mishaps };
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  const dir = mkdtempSync(join(tmpdir(), 'sortie-bench-'));
  await PARTS[name](dir).finally(() => rmSync(dir, { recursive: true }));
}
