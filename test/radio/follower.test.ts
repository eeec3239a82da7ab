import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { verifyJournal } from '../../src/audit/verify.ts';
import { Random } from '../../src/grid/random.ts';
import { sha256 } from '../../src/journal/chain.ts';
import { joinParts, splitParts } from '../../src/radio/frames.ts';
import { Holdings } from '../../src/radio/holdings.ts';
import { decodeAnswer, decodeCall, encodeAnswer, encodeCall } from '../../src/radio/messages.ts';
import { scratchDir } from '../support/cli.ts';
import { Rig, rowsOf } from './rig.ts';

async function inContact() {
  const rig = new Rig(scratchDir());
  onTestFinished(() => rig.close());
  await rig.until(() => rig.held.copy.end.seq > 0);
  return rig;
}

async function cut(rig) {
  rig.up = false;
  await rig.until(() => !rig.follower.inContact);
}

const payloads = (rig, type) =>
  rowsOf(rig.robotPath).flatMap((row) => (row.type === type ? JSON.parse(row.payload) : []));
const obeyed = (rig) =>
  payloads(rig, 'command').flatMap(({ source, command }) => (source === 'base' ? command.name : []));
const fates = (rig) => rig.held.outbox.recent.map(({ status }) => status);
const drained = (rig) => rig.until(() => rig.held.outbox.waiting.length === 0);

describe('urgent things first', () => {
  it.each([0, 0.2, 0.4, 0.6])(
    'after ten minutes and %s s of silence, all that is urgent takes under 2 s',
    async (moreS) => {
      const rig = await inContact();
      await cut(rig);
      rig.showMap(500);
      for (let i = 0; i < 20; i++) rig.robot.detection$.next({ label: 'backpack', x: 10 * i, y: 0 });
      rig.follower.post({ name: 'stop' });
      await rig.pass(590, 10);
      await rig.pass(3 + moreS, 0.05);
      const { seq } = rig.held.copy.end;
      // What was sent into the silence is lost for good.
      rig.air.queue = [];
      rig.up = true;
      expect(await rig.until(() => fates(rig)[0] === 'delivered', 0.05)).toBeLessThan(2);
      expect(rig.held.hearsay.last.bulletin).toMatchObject({ phase: expect.stringMatching(/stopping|ended/) });
      expect(rig.held.hearsay.artifacts).toHaveLength(20);
      expect(rig.held.copy.end.seq).toBe(seq);
    },
  );

  it('gets a map through that takes many contacts, and the largest zone the other way', async () => {
    const rig = await inContact();
    rig.showMap(700);
    rig.run.flush();
    const polygon = Array.from({ length: 1000 }, (_, i) => [50 + Math.cos(i / 160), 50 + Math.sin(i / 160)]);
    await cut(rig);
    rig.follower.post({ name: 'add-zone', kind: 'keep-out', polygon });
    const { seq } = rig.reader.end;
    let contacts = 0;
    for (; rig.held.copy.end.seq < seq && contacts < 40; contacts++) {
      rig.up = true;
      await rig.pass(5, 0.05);
      rig.up = false;
      await rig.pass(15, 1);
      if (contacts === 4) await rig.killRobot().then(() => rig.startRobot());
    }
    expect(contacts).toBeGreaterThan(7);
    expect(contacts).toBeLessThan(22);
    expect(obeyed(rig)).toEqual(['add-zone']);
  });

  it.each([
    { kbps: 8, delayS: 0 },
    { kbps: 100, delayS: 3 },
  ])('keeps up at $kbps kbit/s with $delayS s of delay', async ({ kbps, delayS }) => {
    const rig = await inContact();
    rig.kbps = kbps;
    rig.tamper = (call, answer) => new Promise((resolve) => rig.clock.after(delayS, () => resolve(answer(call))));
    rig.showMap(150);
    rig.follower.post({ name: 'stop', force: true });
    await rig.until(() => rig.held.copy.ended);
    expect(rig.held.copy.end.hash).toBe(rig.reader.head);
  });

  it('tells the robot of the artifacts that it holds, and still holds them after a crash', async () => {
    const rig = await inContact();
    await cut(rig);
    for (let x = 0; x < 100; x++) await rig.run.command({ name: 'pin', x: 10 * x, y: 0 }, 'api');
    rig.up = true;
    await rig.until(() => rig.run.fold.state.radio.artifactsKnown === 100);
    rig.killBase();
    rig.startBase();
    expect(rig.held.hearsay.artifacts).toEqual(rig.run.status.artifacts);
  });
});

describe('the outbox', () => {
  it('lets a go-to and an approval expire, but not a stop, and never sends what was withdrawn', async () => {
    const rig = await inContact();
    await cut(rig);
    for (const command of [{ name: 'goto', x: 1, y: 2 }, { name: 'approve' }, { name: 'home' }])
      rig.follower.post(command);
    rig.follower.post({ name: 'remove-zone', id: 'none' });
    rig.follower.post({ name: 'stop' });
    expect(rig.held.outbox.withdraw(3).status).toBe('withdrawn');
    await rig.pass(61, 1);
    expect(fates(rig)).toEqual(['expired', 'expired', 'withdrawn', 'waiting', 'waiting']);
    rig.up = true;
    await drained(rig);
    expect(fates(rig).slice(3)).toEqual(['refused', 'delivered']);
    expect(obeyed(rig)).toEqual(['stop']);
    expect(() => rig.held.outbox.withdraw(5)).toThrow('command 5 is delivered already');
  });

  it.each([
    [true, 'delivered', ['note']],
    [false, 'withdrawn', []],
  ])('asks the robot about withdrawing what has left (arrived: %s)', async (arrives, fate, names) => {
    const rig = await inContact();
    let stray;
    rig.tamper = async (call, answer) => {
      if (stray || decodeCall(call).commands.length === 0) return answer(call);
      [stray, rig.up] = [call, false];
      return arrives ? answer(call) : new Promise(() => {});
    };
    rig.follower.post({ name: 'note', text: 'hello' });
    await rig.until(() => stray);
    expect(rig.held.outbox.withdraw(1)).toMatchObject({ status: 'waiting', recalled: true });
    rig.up = true;
    await drained(rig);
    await rig.answer(stray);
    expect([fates(rig), obeyed(rig)]).toEqual([[fate], names]);
  });

  it("does not let a go-to outlive its minute while the robot's clock is down", async () => {
    const rig = await inContact();
    rig.robot.pose$.next({ x: 1, y: 1, yaw: 0 });
    let stray;
    rig.tamper = (call, answer) =>
      decodeCall(call).commands.length > 0 ? new Promise(() => (stray ??= call)) : answer(call);
    rig.follower.post({ name: 'goto', x: 2, y: 2 });
    await rig.until(() => stray);
    await rig.killRobot();
    await rig.pass(120, 10);
    rig.startRobot();
    rig.up = false;
    await rig.pass(2);
    await rig.answer(stray);
    Object.assign(rig, { up: true, tamper: (call, answer) => answer(call) });
    await drained(rig);
    expect([fates(rig), obeyed(rig)]).toEqual([['expired'], []]);
  });

  it('refuses a command that the robot does not know, and delivers the stop behind it', async () => {
    const rig = await inContact();
    rig.follower.post({ name: 'dance' });
    rig.follower.post({ name: 'stop' });
    await drained(rig);
    expect(fates(rig)).toEqual(['refused', 'delivered']);
  });

  it('goes on copying from a mission that can record no more, and keeps the command for its resume', async () => {
    const rig = await inContact();
    await cut(rig);
    rig.showMap(100);
    await rig.run.close();
    rig.follower.post({ name: 'stop' });
    rig.up = true;
    await rig.until(() => rig.held.copy.end.hash === rig.reader.head);
    expect(fates(rig)).toEqual(['waiting']);
    await rig.killRobot();
    rig.startRobot();
    await drained(rig);
    expect(obeyed(rig)).toEqual(['stop']);
  });

  it("lets a viewer's token copy, but neither command nor count as contact", async () => {
    const rig = new Rig(scratchDir());
    onTestFinished(() => rig.close());
    rig.role = 'viewer';
    rig.tamper = async (call, answer) => {
      const { boot } = decodeAnswer(await answer(call));
      return answer(encodeCall({ ...decodeCall(call), boot, commands: [{ n: 9, command: { name: 'stop' } }] }));
    };
    await rig.until(() => rig.held.copy.end.seq > 0);
    expect(() => rig.follower.post({ name: 'stop' })).toThrow('can only view');
    expect([obeyed(rig), rig.run.status.contact]).toEqual([[], null]);
  });
});

describe('the copy', () => {
  it('verifies whenever it grows, though parcels fill up in the middle of a step', async () => {
    const rig = await inContact();
    await cut(rig);
    for (let x = 0; x < 500; x++)
      await rig.run.command({ name: 'pin', x: 10 * x, y: 0, label: 'x'.repeat(1 + (x % 80)) }, 'api');
    Object.assign(rig, { up: true, kbps: 1000 });
    const { seq } = rig.reader.end;
    let parcels = 0;
    for (let had = rig.held.copy.end.seq; had < seq; had = rig.held.copy.end.seq, parcels++) {
      await rig.until(() => rig.held.copy.end.seq > had);
      expect(await verifyJournal(rig.copyPath, { threads: 1 })).toMatchObject({ mismatch: null });
    }
    expect(parcels).toBeGreaterThan(2);
  });

  it.each(['a fork', 'another mission'])('is kept, and no command is sent, when the address has %s', async (text) => {
    const rig = await inContact();
    await rig.killRobot();
    const backup = join(scratchDir(), 'backup');
    cpSync(rig.robotDir, backup, { recursive: true });
    rig.startRobot();
    await rig.pass(5);
    await rig.killRobot();
    await rig.pass(5);
    const before = rowsOf(rig.copyPath);
    rig.follower.post({ name: 'stop' });
    rig.robotDir = text === 'a fork' ? backup : scratchDir();
    rig.startRobot();
    await rig.pass(20);
    expect(rig.follower.problem).toEqual({ impasse: true, text: expect.stringContaining(text.replace('a ', '')) });
    expect([rowsOf(rig.copyPath), fates(rig), obeyed(rig)]).toEqual([before, ['waiting'], []]);
  });

  it('takes nothing from a peer whose rows or tiles are not the ones that it hashed', async () => {
    const rig = await inContact();
    const before = rowsOf(rig.copyPath);
    rig.showMap(10);
    const forgeries = {
      'does not match the last event': ([, tiles]) => [deflateSync('pose\t1\t0\t{"x":9,"y":9,"yaw":0}'), tiles],
      'tiles do not match': ([text, tiles]) => [text, Buffer.alloc(tiles.length)],
      'unpacks to over': ([, tiles]) => [BOMB, tiles],
    };
    const BOMB = deflateSync(Buffer.alloc(40_000_000));
    for (const [problem, forge] of Object.entries(forgeries)) {
      rig.tamper = async (call, answer) => {
        const real = decodeAnswer(await answer(encodeCall({ ...decodeCall(call), sliceBytes: 32_000 })));
        const slice = joinParts(forge(splitParts(real.slice, 2)));
        const end = problem.includes('last') ? { ...real.parcel.end, seq: before.length + 1 } : real.parcel.end;
        return encodeAnswer({
          ...real,
          slice,
          parcel: { end, offset: 0, bytes: slice.length, digest: sha256(slice).slice(0, 16) },
        });
      };
      rig.kbps = 10_000;
      await rig.until(() => rig.follower.problem?.text.includes(problem));
    }
    expect(rowsOf(rig.copyPath)).toEqual(before);
  });

  it('comes whole through answers with bytes changed at random', async () => {
    const rig = await inContact();
    const random = new Random(7);
    rig.tamper = async (call, answer) => {
      const reply = await answer(call);
      // From the end of the plain head, which TCP alone protects.
      const from = 4 + reply.readUInt32LE(0);
      if (random.next() < 0.4) reply[from + Math.floor(random.next() * (reply.length - from))] ^= 0x55;
      return reply;
    };
    rig.showMap(100);
    await rig.pass(30);
    rig.follower.post({ name: 'stop', force: true });
    await rig.until(() => rig.held.copy.ended);
    expect(rowsOf(rig.copyPath)).toEqual(rowsOf(rig.robotPath));
  });

  it('refuses a folder that is in use, or whose files are foreign, and starts over on an empty file', async () => {
    const rig = await inContact();
    const open = (dir) => new Holdings(dir, 'red', rig.clock).close();
    expect(() => open(rig.baseDir)).toThrow('another base is running');
    const dir = scratchDir();
    for (const [name, cause] of [
      ['red.db', 'not a Sortie journal'],
      ['red.outbox', 'not a database'],
    ]) {
      writeFileSync(join(dir, name), 'notes '.repeat(100));
      expect(() => open(dir)).toThrow(cause);
      rmSync(join(dir, name));
    }
    writeFileSync(join(dir, 'red.db'), '');
    open(dir);
  });
});
