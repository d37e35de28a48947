import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'undici';
import type { Gateway } from '../gateways.js';
import { listen } from '../graph/subgraph-server.js';
import { BenchError } from './errors.js';
import { post } from './load.js';
import type { Exchange } from './traffic.js';

/** Nothing else is inherited, so no key in the user's shell can switch a vendor's reporting on. */
const env = { PATH: process.env.PATH, NODE_ENV: 'production', APOLLO_TELEMETRY_DISABLED: 'true' };

export async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}

export interface Launch {
  /** Everything before the gateway's own arguments, such as `taskset -c 1 node`. */
  runner: readonly string[];
  supergraphSdl: string;
  port: number;
}

/** A gateway's process, in an empty folder so that it finds no configuration by chance. */
export class GatewayProcess {
  readonly title: string;
  readonly origin: string;
  readonly pid: number;
  readonly startedAt: number;
  readonly #folder = mkdtempSync(join(tmpdir(), 'weft-bench-'));
  readonly #supergraphFile = join(this.#folder, 'supergraph.graphql');
  readonly #child: ChildProcess;
  readonly #killAtExit = () => this.#discard();
  #output = '';
  #ended = false;

  constructor(
    readonly gateway: Gateway,
    { runner, supergraphSdl, port }: Launch,
  ) {
    this.title = gateway.title;
    this.origin = `http://127.0.0.1:${port}`;
    this.deploy(supergraphSdl);
    for (const [name, text] of Object.entries(gateway.files ?? {})) {
      writeFileSync(join(this.#folder, name), text);
    }
    const [program = '', ...args] = [
      ...runner,
      ...gateway.command(this.#supergraphFile, `${port}`),
    ];
    this.startedAt = performance.now();
    this.#child = spawn(program, args, { cwd: this.#folder, env });
    process.once('exit', this.#killAtExit);
    if (this.#child.pid === undefined) throw new BenchError(`Cannot run ${program}.`);
    this.pid = this.#child.pid;
    this.#child.once('close', () => (this.#ended = true));
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream?.on('data', (chunk) => (this.#output = `${this.#output}${chunk}`.slice(-3000)));
    }
  }

  /** The end of what it has printed. */
  get output(): string {
    return this.#output.trim();
  }

  /** Replaces the supergraph file in one step. */
  deploy(supergraphSdl: string): void {
    const draft = join(this.#folder, 'draft');
    writeFileSync(draft, supergraphSdl);
    renameSync(draft, this.#supergraphFile);
  }

  /** Asks again and again until the answer is right. Gives the longest wait for any answer. */
  async untilItAnswers({ body, expected }: Exchange): Promise<number> {
    const client = new Client(this.origin);
    const deadline = performance.now() + 180_000;
    let longestWait = 0;
    try {
      for (;;) {
        const start = performance.now();
        const answer = await post(client, body).catch((error) => Buffer.from(String(error)));
        longestWait = Math.max(longestWait, performance.now() - start);
        if (expected.matches(answer)) return longestWait;
        if (this.#ended) throw new BenchError(`${this.title} has exited.`);
        if (performance.now() > deadline) throw expected.mismatch(this.title, answer);
        await sleep(20);
      }
    } finally {
      await client.destroy();
    }
  }

  /** Asks first, so that a profile is written. */
  async stop(): Promise<void> {
    if (!this.#ended) {
      this.#child.kill('SIGTERM');
      await Promise.race([once(this.#child, 'close'), sleep(20_000, undefined, { ref: false })]);
    }
    this.#discard();
  }

  #discard(): void {
    process.off('exit', this.#killAtExit);
    this.#child.kill('SIGKILL');
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
