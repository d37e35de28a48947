// `weft serve` as a process of its own, over real subgraphs.
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { clientOf, spawnWeft } from './gateway.js';
import { startSubgraphs } from './subgraphs.js';

/** Starts the subgraphs, and writes supergraph.graphql and weft.yaml into a new `folder`. */
export async function startProject(subgraphs, config = {}) {
  const graph = await startSubgraphs(subgraphs);
  const folder = await mkdtemp(join(tmpdir(), 'weft-'));
  await writeFile(join(folder, 'supergraph.graphql'), graph.supergraphSdl);
  await writeFile(join(folder, 'weft.yaml'), JSON.stringify(config));
  const close = () => Promise.all([graph.close(), rm(folder, { recursive: true })]);
  return { folder, subgraphs: graph.subgraphs, close };
}

/** A port to start and restart a server on. An open connection keeps it from being given to another. */
export async function reservePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  const client = connect(port, '127.0.0.1');
  const [accepted] = await once(server, 'connection');
  server.close();
  return { port: String(port), release: () => [client, accepted].forEach((end) => end.destroy()) };
}

export const serveArgs = ['serve', '--supergraph', 'supergraph.graphql', '--port', '0'];

/** Resolves when it listens. `ended` gives its exit code and signal. */
export async function serveProject({ folder }, args = [], nodeArgs = []) {
  const child = spawnWeft([...serveArgs, ...args], { cwd: folder, nodeArgs });
  const ended = once(child, 'close');
  await Promise.race([once(child.stdout, 'data'), ended]);
  const [url] = /http\S+/.exec(child.output.stdout) ?? [];
  if (!url) throw new Error(`Weft did not start: ${child.output.stderr}`);
  return { ...clientOf(url), url, child, ended, close: () => (child.kill('SIGKILL'), ended) };
}
