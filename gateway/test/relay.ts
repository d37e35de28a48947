// A TCP relay on loopback, which plays a network that fails.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** `url` leads to `target` through the relay; `target` may be changed. */
export async function startRelay(target) {
  const sockets = new Set();
  let state = 'open';
  const track = (socket) => {
    sockets.add(socket);
    return socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
  };
  const forward = (from, to) => {
    from.on('data', (data) => state === 'open' && to.write(data));
    from.on('close', () => state === 'open' && to.end());
  };
  const server = createServer((near) => {
    if (state === 'down') return near.destroy();
    track(near);
    if (state === 'silent') return near.resume();
    const far = track(connect(Number(new URL(relay.target).port), '127.0.0.1'));
    forward(near, far);
    forward(far, near);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const cut = (next) => ((state = next), sockets.forEach((socket) => socket.destroy()));
  const relay = {
    target,
    url: `http://127.0.0.1:${server.address().port}/graphql`,
    connections: 0,
    /** Drops every connection, and each new one. */
    goDown: () => cut('down'),
    /** Keeps every connection open, and passes nothing on. */
    goSilent: () => void (state = 'silent'),
    /** Drops the connections that it has, and works again. */
    recover: () => cut('open'),
    /** The sockets that are open, on both sides. */
    sockets,
    close: () => (cut('down'), new Promise((resolve) => server.close(resolve))),
  };
  server.on('connection', () => relay.connections++);
  return relay;
}
