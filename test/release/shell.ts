// Commands run as on a user's machine, away from this checkout's node_modules and dist.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { chmod, copyFile, mkdir, mkdtemp, realpath } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const checkout = fileURLToPath(new URL('../..', import.meta.url));

/** What npm, Vitest and git's hooks set for this checkout. Registry and proxy settings stay. */
const ofThisRun =
  /^(npm_(package|lifecycle)_|npm_config_(local_prefix|loglevel)$|GIT_|INIT_CWD$|NODE_(ENV|OPTIONS|PATH)$)/;

export const userEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ofThisRun.test(name))),
  PATH: [
    dirname(process.execPath),
    ...process.env.PATH.split(delimiter).filter((folder) => !folder.endsWith('node_modules/.bin')),
  ].join(delimiter),
  npm_config_audit: 'false',
  npm_config_fetch_retries: '5',
  // This checkout's own install has just fetched nearly everything.
  npm_config_prefer_offline: 'true',
};

const running = new Set();

/** Starts a command. `ended` gives its exit code and what it printed. */
export function start([program, ...args], options = {}) {
  // A group of its own lets `stopAll` reach what npm and sh start in turn.
  const stdio = ['ignore', 'pipe', 'pipe'];
  const child = spawn(program, args, { env: userEnv, detached: true, stdio, ...options });
  const printed = { stdout: '', output: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
  for (const stream of [child.stdout, child.stderr.setEncoding('utf8')]) {
    stream.on('data', (text) => (printed.output += text));
  }
  const ended = once(child, 'close')
    .then(([code]) => ({ code, ...printed }))
    .finally(() => running.delete(started));
  const started = {
    child,
    ended,
    /** Resolves with the pattern's first match in the output. */
    prints: (pattern) =>
      new Promise((resolve, reject) => {
        const look = () => pattern.test(printed.output) && resolve(pattern.exec(printed.output));
        for (const stream of [child.stdout, child.stderr]) stream.on('data', look);
        look();
        ended.then(({ output }) => reject(new Error(`${program} ended:\n${output}`)), reject);
      }),
  };
  running.add(started);
  return started;
}

/** Resolves with the standard output of a command that must succeed. */
export async function run(command, options?) {
  const { code, stdout, output } = await start(command, options).ended;
  if (code !== 0) throw new Error(`${command.join(' ')} ended with ${code}:\n${output}`);
  return stdout;
}

export function stopAll() {
  for (const { child } of running) {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
  return Promise.allSettled([...running].map(({ ended }) => ended));
}

/** A new folder that other users may enter. */
export async function scratchFolder() {
  const folder = await realpath(await mkdtemp(join(tmpdir(), 'weft-release-')));
  await chmod(folder, 0o755);
  return folder;
}

export async function copyFiles(files, from, to) {
  for (const file of files) {
    await mkdir(dirname(join(to, file)), { recursive: true });
    await copyFile(join(from, file), join(to, file));
  }
}

/** Copies what a commit of the working tree would hold. */
export async function copyCheckout(to) {
  const list = ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const files = (await run(list, { cwd: checkout })).split('\0');
  const present = files.filter((file) => file && existsSync(join(checkout, file)));
  await copyFiles(present, checkout, to);
}

/** Relative paths. Links are not followed. */
export function filesIn(folder, prefix = '') {
  return readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
    const path = join(prefix, entry.name);
    return entry.isDirectory() ? filesIn(folder, path) : [path];
  });
}

/** The name of every package installed under a folder, once for each copy. */
export function packagesIn(folder) {
  const manifest = /(?:^|\/)node_modules\/((?:@[^/]+\/)?[^/]+)\/package\.json$/;
  return filesIn(folder).flatMap((file) => manifest.exec(file)?.[1] ?? []);
}

export const developmentTools =
  /^(@?vitest|typescript|tsx|@?esbuild|eslint|prettier|playwright-core|supertest|fast-check|react|@?graphiql|monaco-editor)(\/|$)/;

export const blogPackages = /^(@weft-blog|@electric-sql|pg|@apollo\/(server|subgraph))(\/|$)/;
