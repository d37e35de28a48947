import { fork, type ChildProcess, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { StartError } from '@weft-blog/kit/basics';
import { report, type Report } from './messages.js';

export interface Program {
  name: string;
  script: URL;
  args: string[];
  cwd: URL;
  env: NodeJS.ProcessEnv;
  stdout?: 'inherit' | 'ignore';
  /** What this resolves to, if anything, is sent back. */
  onReport?(report: Report): Promise<boolean | undefined>;
}

const preload = new URL('exit-with-parent.js', import.meta.url).href;
const firstDelay = 250;
const longestDelay = 10_000;
const killAfter = 10_000;

/** One process of the blog. Once `keepAlive` has been called, it is restarted whenever it ends. */
export class Child {
  /** Rejects if the process ends before `keepAlive`. */
  readonly failure: Promise<never>;
  private fail: (error: StartError) => void = () => {};
  private state: 'starting' | 'kept' | 'stopped' = 'starting';
  private process: ChildProcess;
  private restart: NodeJS.Timeout | undefined;
  private delay = firstDelay;

  constructor(private readonly program: Program) {
    this.failure = new Promise((_, reject) => (this.fail = reject));
    this.process = this.spawn();
  }

  keepAlive(): void {
    this.state = 'kept';
  }

  async stop(): Promise<void> {
    this.state = 'stopped';
    clearTimeout(this.restart);
    const { process } = this;
    if (process.exitCode !== null || process.signalCode !== null) return;
    const timer = setTimeout(() => process.kill('SIGKILL'), killAfter);
    process.kill('SIGTERM');
    await once(process, 'exit');
    clearTimeout(timer);
  }

  private spawn(): ChildProcess {
    const { name, script, args, cwd, env, stdout = 'inherit', onReport } = this.program;
    const startedAt = performance.now();
    const stdio: StdioOptions = ['inherit', stdout, 'inherit', 'ipc'];
    const child = fork(script, args, { cwd, env, stdio, execArgv: ['--import', preload] });
    let reason: string | undefined;
    child.on('message', async (message) => {
      const { data } = report.safeParse(message);
      if (data?.state === 'failed') reason = data.reason;
      const answer = data && (await onReport?.(data));
      // If the process has gone meanwhile, `close` deals with that.
      if (answer !== undefined) child.send(answer, () => {});
    });
    child.once('close', (code, signal) => {
      if (performance.now() - startedAt > longestDelay) this.delay = firstDelay;
      this.ended(reason ?? `${name} ended with ${signal ?? `status ${code}`}.`);
    });
    return child;
  }

  private ended(reason: string): void {
    if (this.state === 'starting') this.fail(new StartError(reason));
    if (this.state !== 'kept') return;
    // Ctrl-C may reach a child first, so nothing is said until the delay has passed.
    this.restart = setTimeout(() => {
      console.error(`${reason} Restarting it.`);
      this.process = this.spawn();
    }, this.delay);
    this.delay = Math.min(this.delay * 2, longestDelay);
  }
}
