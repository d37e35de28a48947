// A running gateway over real subgraphs, and the command line, for tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startSubgraphs } from './subgraphs.js';

/** Sends requests to a GraphQL endpoint. */
export function clientOf(url) {
  const post = (body, headers = {}) =>
    fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  const query = async (text, variables?, headers?) =>
    (await post({ query: text, variables }, headers)).json();
  return { post, query };
}

/** Takes `subgraphs` to start, as `startSubgraphs` does, or a `supergraphSdl`; and `serve`'s options. */
export async function startGateway({ subgraphs, supergraphSdl, config, ...options }) {
  const { serve } = await import('../src/server/serve.js');
  const graph = subgraphs && (await startSubgraphs(subgraphs));
  const folder = await mkdtemp(join(tmpdir(), 'weft-'));
  const supergraphFile = join(folder, 'supergraph.graphql');
  const cleanUp = () => Promise.all([graph?.close(), rm(folder, { recursive: true })]);
  await writeFile(supergraphFile, supergraphSdl ?? graph.supergraphSdl);
  const server = await serve({
    supergraph: supergraphFile,
    config: typeof config === 'string' ? config : { log: { level: 'silent' }, ...config },
    port: 0,
    ...options,
  }).catch(async (error) => {
    await cleanUp();
    throw error;
  });
  return {
    ...clientOf(server.url),
    url: server.url,
    origin: new URL(server.url).origin,
    subgraphs: graph?.subgraphs,
    supergraphFile,
    close: () => server.close().then(cleanUp),
  };
}

/** Starts `weft` from its source. The child's `output` gathers what it prints. */
export function spawnWeft(args, { cwd = undefined, env = {}, nodeArgs = [] } = {}) {
  const register = new URL('register.js', import.meta.url).href;
  const main = fileURLToPath(new URL('../src/cli/main.ts', import.meta.url));
  const child = spawn(process.execPath, [...nodeArgs, '--import', register, main, ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  return Object.assign(child, { output });
}

export async function runWeft(args, options?) {
  const child = spawnWeft(args, options);
  const [code] = await once(child, 'close');
  return { code, ...child.output };
}
