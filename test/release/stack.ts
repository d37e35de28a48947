// Starts what docker-compose.yml describes, as processes on loopback.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chmod, copyFile, mkdir } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { onServer, postgres } from '../../services/test/databases.js';
import { nodeUser } from './images.js';
import { run, start, userEnv } from './shell.js';

/** Stands for a container's name. It holds its port throughout, so nothing else can take it. */
async function openRelay() {
  const sockets = new Set();
  const server = createServer((socket) => {
    if (!relay.target) return void socket.destroy();
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    pipeline(socket, connect(relay.target), socket, () => socket.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const relay = {
    port: String(server.address().port),
    target: undefined,
    close() {
      for (const socket of sockets) socket.destroy();
      return once(server.close(), 'close');
    },
  };
  return relay;
}

export class Stack {
  #relays = new Map();
  #processes = new Map();

  /** `services` is from `docker-compose config`; `images` has those that are built. */
  constructor(
    private readonly services,
    private readonly images,
    private readonly folder,
  ) {}

  async up() {
    // This machine's Node may lie where the images' user cannot read.
    await mkdir(this.folder, { recursive: true });
    await copyFile(process.execPath, join(this.folder, 'node'));
    await chmod(join(this.folder, 'node'), 0o755);
    for (const name of Object.keys(this.services)) this.#relays.set(name, await openRelay());
    const started = new Map();
    const startInTurn = (name) => {
      if (!started.has(name)) {
        const needs = Object.keys(this.services[name].depends_on ?? {}).map(startInTurn);
        started.set(
          name,
          Promise.all(needs).then(() => this.start(name)),
        );
      }
      return started.get(name);
    };
    const all = Object.keys(this.services).map(startInTurn);
    await Promise.allSettled(all);
    await Promise.all(all);
  }

  /** Resolves once the container has passed its health check. */
  async start(name) {
    const relay = this.#relays.get(name);
    if (name === 'postgres') relay.target = await this.#startPostgres();
    else if (name === 'redis') relay.target = await this.#startRedis();
    else relay.target = await this.#startImage(name);
    const { code, output } = await this.checkHealth(name);
    if (code !== 0) throw new Error(`${name} failed its health check:\n${output}`);
  }

  /** As `docker stop` does. Resolves with the exit code. */
  async stop(name) {
    const { child, ended } = this.#processes.get(name);
    child.kill('SIGTERM');
    const { code } = await ended;
    this.#relays.get(name).target = undefined;
    return code;
  }

  checkHealth(name, port = this.#relays.get(name).port) {
    const image = this.images[name];
    if (image) return this.#inImage(name, image.healthCheck, port).ended;
    const [, ...command] = this.services[name].healthcheck.test;
    const env = { PATH: userEnv.PATH, ...this.environmentOf(name), PGPORT: port };
    return start(
      command.map((word) => this.#onLoopback(word)),
      { env },
    ).ended;
  }

  originOf(name) {
    return `http://127.0.0.1:${this.#relays.get(name).port}`;
  }

  environmentOf(name) {
    const given = { ...this.images[name]?.env, ...this.services[name].environment };
    return Object.fromEntries(
      Object.entries(given).map(([key, value]) => [key, this.#onLoopback(value)]),
    );
  }

  /** Runs the init scripts as the Postgres image does, in a database that it has just made. */
  async initPostgres() {
    const env = { PATH: userEnv.PATH, ...this.environmentOf('postgres') };
    const url = Object.assign(new URL(postgres), { pathname: env.POSTGRES_DB }).href;
    for (const [file, target] of this.#mountsOf('postgres')) {
      if (!/^\/docker-entrypoint-initdb\.d\/.*\.sql$/.test(target)) continue;
      await run(['psql', '-v', 'ON_ERROR_STOP=1', '--no-psqlrc', '-d', url, '-f', file], { env });
    }
  }

  /** The processes must have ended first. */
  async remove() {
    await Promise.all([...this.#relays.values()].map((relay) => relay.close()));
    const database = this.services.postgres.environment.POSTGRES_DB;
    await onServer(postgres, `drop database if exists ${database} with (force)`);
    const own = `select rolname from pg_roles where starts_with(rolname, '${database}_')`;
    const { rows } = await onServer(postgres, own);
    for (const { rolname } of rows) await onServer(postgres, `drop role ${rolname}`);
  }

  async #startPostgres() {
    await onServer(postgres, `create database ${this.services.postgres.environment.POSTGRES_DB}`);
    await this.initPostgres();
    const { hostname, port } = new URL(postgres);
    return { host: hostname, port: Number(port || 5432) };
  }

  async #startRedis() {
    const path = join(this.folder, 'redis.sock');
    const command = [...this.services.redis.command, '--port', '0', '--unixsocket', path];
    const redis = start(command, { cwd: this.folder });
    this.#processes.set('redis', redis);
    await redis.prints(/ready to accept connections/i);
    return { path };
  }

  async #startImage(name) {
    const { root, entrypoint, command } = this.images[name];
    for (const [source, target] of this.#mountsOf(name)) {
      if (source.startsWith('/')) await copyFile(source, join(root, target));
      else if (!existsSync(join(root, target))) throw new Error(`Root would own ${target}.`);
    }
    const server = this.#inImage(name, [...entrypoint, ...command], '0');
    this.#processes.set(name, server);
    const [, port] = await server.prints(/(?:Ready|listening) at http:\/\/127\.0\.0\.1:(\d+)\//);
    return { host: '127.0.0.1', port: Number(port) };
  }

  #mountsOf(name) {
    return (this.services[name].volumes ?? []).map((volume) => volume.split(':'));
  }

  #inImage(name, command, port) {
    const { root, workdir } = this.images[name];
    const words = command.map((word) =>
      word.startsWith('/') ? join(root, word) : word.replace(/^0\.0\.0\.0$/, '127.0.0.1'),
    );
    const env = { PATH: this.folder, ...this.environmentOf(name), PORT: port };
    return start(words, { cwd: join(root, workdir), env, ...nodeUser });
  }

  /** Refuses an address at which no container would listen. */
  #onLoopback(text) {
    if (text === '0.0.0.0') return '127.0.0.1';
    if (!URL.canParse(text)) return text;
    const url = new URL(text);
    const { hostname: name, port } = url;
    const listening = this.images[name]?.env.PORT ?? { postgres: '5432', redis: '6379' }[name];
    if (port !== listening) throw new Error(`No container listens at ${url.host}.`);
    return Object.assign(url, { hostname: '127.0.0.1', port: this.#relays.get(name).port }).href;
  }
}
