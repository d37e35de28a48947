import cluster from 'node:cluster';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import type { Config } from '../../config/schema.js';
import { messageOf, UserError } from '../../core/errors.js';
import { createLog } from '../../insight/log.js';
import { collectFromWorkers } from '../../insight/workers.js';
import { openSharedState } from '../../state/shared.js';
import type { Address } from '../listen.js';
import type { RunningServer, ServeOptions } from '../serve.js';
import { WorkerPool } from './pool.js';

/** Twice the default timeout of a subgraph. A worker that has not drained by then is killed. */
const closePatience = 60_000;

/** Serves from `options.workers` processes. This one only hands out connections and keeps totals. */
export async function serveWithWorkers(
  options: ServeOptions & Address,
  config: Config,
): Promise<RunningServer> {
  const { workers = 1 } = options;
  if (!Number.isInteger(workers) || workers < 1) {
    throw new UserError(`workers must be a whole number from 1 up, not "${workers}".`);
  }
  if (!cluster.isPrimary) {
    throw new UserError('workers cannot be used in a process that is already a cluster worker.');
  }
  const port = options.port === 0 ? await reservePort(options.host) : options.port;
  const log = createLog(config.log.level, options.dev ?? false);
  const state = await openSharedState(config, log);
  const totals = await collectFromWorkers({ config, log, state });
  const assignment = { gatewayId: randomUUID(), options: { ...options, port } };
  const pool = new WorkerPool(assignment, log, (worker) => totals.adopt(worker));
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closed ??= pool
      .close(closePatience)
      .then(() => totals.close())
      .finally(() => state.close()));
  try {
    return { url: await pool.start(workers), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/**
 * A cluster has only one port 0, and forgets it with its last worker, so workers get a real number.
 * Closing a connection leaves the port in TIME_WAIT, which keeps the system from giving it away.
 */
async function reservePort(host: string): Promise<number> {
  const server = createServer((socket) => socket.end()).listen(0, host);
  await once(server, 'listening').catch((error) => {
    throw new UserError(`Cannot listen on ${host}: ${messageOf(error)}`);
  });
  const address = server.address();
  if (!address || typeof address === 'string') throw new Error('The server has no TCP address.');
  await once(connect(address.port, address.address).resume(), 'close');
  await once(server.close(), 'close');
  return address.port;
}
