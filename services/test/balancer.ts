// A load balancer, which gives a service one address however often it restarts on port 0.
import { request as send } from 'node:http';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { listen } from '../../gateway/test/subgraphs.js';

/** Takes turns among the ports in `targets`. `paths` lists what was asked for. */
export async function startBalancer() {
  const targets = [];
  const paths = [];
  const tunnels = new Set();
  const next = () => targets.length > 0 && targets[paths.length % targets.length];

  const { server, url, origin, close } = await listen((request, response) => {
    const { url: path, method, headers } = request;
    paths.push(path);
    const port = next();
    if (!port) return response.destroy();
    const options = { host: '127.0.0.1', port, path, method, agent: false };
    const upstream = send(
      { ...options, headers: { ...headers, connection: 'keep-alive' } },
      (reply) => {
        // On Node 24, piping to a client that has left throws.
        if (response.destroyed) return reply.destroy();
        response.writeHead(reply.statusCode, { ...reply.headers, connection: 'keep-alive' });
        pipeline(reply, response, () => {});
      },
    );
    request.pipe(upstream.on('error', () => response.destroy()));
  });
  server.keepAliveTimeout = 0;

  server.on('upgrade', (request, socket) => {
    const port = next();
    if (!port) return socket.destroy();
    const lines = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    const upstream = connect(port, '127.0.0.1');
    upstream.write(`GET ${request.url} HTTP/1.1\r\n${lines.join('')}\r\n`);
    tunnels.add(socket);
    pipeline(socket, upstream, socket, () => tunnels.delete(socket));
  });

  const closeAll = () => {
    for (const socket of tunnels) socket.destroy();
    return close();
  };
  return { url, origin, targets, paths, close: closeAll };
}
