// A Redis server of a test's own, which it may stop, freeze and start again.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { findProgram } from './parts.js';
import { listen } from './subgraphs.js';

/** Undefined where Redis is not installed: `describe.skipIf(!redisServer)`. */
export const redisServer = findProgram('redis-server', 'valkey-server');

/** Resolves with the process once it listens, or with undefined where the port was taken. */
function launch(port) {
  const args = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--dir', tmpdir()];
  const child = spawn(redisServer, [...args, '--dbfilename', `weft-none-${process.pid}.rdb`]);
  let output = '';
  return new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      output += chunk;
      if (/ready to accept connections/i.test(output)) resolve(child);
    });
    child.once('close', () =>
      /already in use/i.test(output) ? resolve(undefined) : reject(new Error(output)),
    );
  });
}

async function freePort() {
  const probe = await listen();
  await probe.close();
  return new URL(probe.origin).port;
}

/** `stop` loses all data; `start` brings the server back on the same port. */
export async function startRedis() {
  let port, child;
  while (!child) child = await launch((port = await freePort()));
  const running = () => child.exitCode === null && child.signalCode === null;
  return {
    url: `redis://127.0.0.1:${port}`,
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
    async stop() {
      if (running()) await Promise.all([once(child, 'exit'), child.kill('SIGKILL')]);
    },
    async start() {
      while (!running()) child = (await launch(port)) ?? child;
    },
  };
}
