// What each worker process runs. It exits at once if the process that started it dies.
import { inspect } from 'node:util';
import { GraphError, UserError } from '../../core/errors.js';
import { becomeWorker, currentWorker, WorkerLink } from '../../state/worker-link.js';
import { steadyHeapGrowth } from '../heap.js';
import { serve, type RunningServer } from '../serve.js';
import type { Assignment, Order, Report } from './messages.js';

let server: RunningServer | undefined;
let closing = false;

steadyHeapGrowth();
process.on('message', (order: Order) => {
  if (order.type === 'start') void start(order);
  else if (order.type === 'close') void close();
  else if (order.type === 'shared') currentWorker()?.receive(order.message);
});
// A terminal, or a service manager, signals every process of the group.
for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => void close());
report({ type: 'waiting' });

async function start({ gatewayId, options }: Assignment): Promise<void> {
  becomeWorker(new WorkerLink(gatewayId, (message) => report({ type: 'shared', message })));
  try {
    server = await serve({ ...options, workers: 1 });
    report({ type: 'listening', url: server.url });
  } catch (error) {
    report(failure(error), () => process.exit(1));
  }
}

async function close(): Promise<void> {
  if (closing) return;
  closing = true;
  await server?.close();
  // Messages leave in order, so the last counts have gone when this has.
  report({ type: 'closed' }, () => process.exit(0));
}

function failure(error: unknown): Report {
  if (!(error instanceof UserError)) {
    return { type: 'failed', fault: 'weft', message: inspect(error) };
  }
  const fault = error instanceof GraphError ? 'graph' : 'user';
  return { type: 'failed', fault, message: error.message };
}

/** With a callback, a closed channel raises no error. */
function report(message: Report, sent: () => void = () => undefined): void {
  process.send?.(message, undefined, undefined, sent);
}
