import cluster, { type Worker } from 'node:cluster';
import { fileURLToPath } from 'node:url';
import { GraphError, UserError } from '../../core/errors.js';
import type { WorkerHub } from '../../state/worker-hub.js';
import type { Assignment, Order, Report } from './messages.js';

const errorFor = { graph: GraphError, user: UserError, weft: Error };

/** One worker, as the process that started it sees it. */
export class WorkerProcess {
  /** Its URL. Rejects with the reason where it ends before it listens. */
  readonly listening: Promise<string>;
  /** Says how it ended, once all its messages have arrived. */
  readonly ended: Promise<string>;
  readonly inCluster = fork();
  #isListening = false;

  constructor(assignment: Assignment, hub: WorkerHub) {
    const worker = this.inCluster;
    const membership = hub.join((message) => this.#send({ type: 'shared', message }));
    worker.on('error', () => undefined); // A process that cannot be spawned also closes.
    this.ended = new Promise((resolve) => {
      worker.process.once('close', (code, signal) => {
        membership.leave();
        resolve(signal ?? `exit status ${code}`);
      });
    });
    this.listening = new Promise((resolve, reject) => {
      worker.on('message', (report: Report) => {
        if (report.type === 'shared') membership.receive(report.message);
        else if (report.type === 'waiting') this.#send({ type: 'start', ...assignment });
        else if (report.type === 'failed') reject(new errorFor[report.fault](report.message));
        else if (report.type === 'listening') {
          this.#isListening = true;
          resolve(report.url);
        }
      });
      void this.ended.then((how) => reject(new Error(`A worker ended as it started: ${how}.`)));
    });
  }

  get pid(): number | undefined {
    return this.inCluster.process.pid;
  }

  /** Lets it finish its requests, for `patience` milliseconds at most. */
  async close(patience: number): Promise<void> {
    if (this.#isListening) this.#send({ type: 'close' });
    else this.inCluster.process.kill('SIGTERM');
    const timer = setTimeout(() => this.inCluster.process.kill('SIGKILL'), patience);
    await this.ended;
    clearTimeout(timer);
  }

  /** With a callback, a closed channel raises no error. */
  #send(order: Order): void {
    this.inCluster.send(order, () => undefined);
  }
}

/** The cluster's settings are the whole program's, so ours hold only for this fork. */
function fork(): Worker {
  const { exec, args, execArgv } = cluster.settings;
  cluster.setupPrimary({
    exec: fileURLToPath(new URL('./worker.js', import.meta.url)),
    args: [],
    execArgv: inheritedFlags(process.execArgv),
  });
  try {
    return cluster.fork();
  } finally {
    cluster.setupPrimary({
      exec: exec ?? process.argv[1],
      args: args ?? process.argv.slice(2),
      execArgv: execArgv ?? process.execArgv,
    });
  }
}

/** Node's flags, less those that would make a worker run the user's own program again. */
function inheritedFlags(flags: readonly string[]): string[] {
  const names = /^(-e|-p|-pe|--eval|--print|--input-type)$/;
  return flags.filter(
    (flag, index) => !names.test(flag.replace(/=.*/s, '')) && !names.test(flags[index - 1] ?? ''),
  );
}
