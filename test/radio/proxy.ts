import { once } from 'node:events';
import { connect, createServer } from 'node:net';

const TICK_MS = 10;

/**
 * A TCP proxy on loopback whose connections share one bit rate, both directions together. While it is cut with `stall`
 * it holds all data, and with `reset` it closes every connection. With `drop`, a connection that sends anything stays
 * open and dead for good, as one does whose retransmissions have backed off.
 */
export async function radioProxy(targetUrl, kbps) {
  const target = { port: Number(new URL(targetUrl).port) };
  const bytes = { up: 0, down: 0 };
  const sockets = new Set();
  let [state, queue, tickedMs] = ['up', [], performance.now()];

  const server = createServer({ noDelay: true }, (client) => {
    if (state === 'reset') return client.destroy();
    const robot = connect({ port: target.port, host: '127.0.0.1', noDelay: true });
    let dead = false;
    for (const [from, to, way] of [
      [client, robot, 'up'],
      [robot, client, 'down'],
    ]) {
      sockets.add(from);
      from.on('data', (data) => {
        dead ||= state === 'drop';
        if (!dead) queue.push({ to, way, data });
      });
      from.on('error', () => {});
      from.on('close', () => {
        sockets.delete(from);
        // What the robot said before it left is still on its way.
        if (from === client) robot.destroy();
        else if (!dead) queue.push({ to, way, data: null });
      });
    }
  });
  const timer = setInterval(() => {
    const nowMs = performance.now();
    let room = state === 'up' ? Math.floor((Math.min(100, nowMs - tickedMs) * kbps) / 8) : 0;
    tickedMs = nowMs;
    queue = queue.filter(({ to }) => !to.destroyed);
    while (room > 0 && queue.length > 0) {
      const [first] = queue;
      const part = first.data?.subarray(0, room);
      if (part) first.to.write(part);
      else first.to.end();
      first.data = first.data?.subarray(part.length);
      bytes[first.way] += part?.length ?? 0;
      room -= part?.length ?? 0;
      if (!first.data?.length) queue.shift();
    }
  }, TICK_MS);
  await once(server.listen(0, '127.0.0.1'), 'listening');

  function cut(how = 'stall') {
    state = how;
    if (how === 'reset') for (const socket of sockets) socket.destroy();
  }
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    bytes,
    cut,
    mend() {
      state = 'up';
    },
    pointAt(url) {
      target.port = Number(new URL(url).port);
    },
    close() {
      cut('reset');
      clearInterval(timer);
      server.close();
    },
  };
}
