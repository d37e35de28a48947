// One running copy of a service: in the test's own process, or in one that can be killed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { openDatabase, readSettings, startService } from '@weft-blog/kit';
import { loadSample } from '../dev/src/sample/load.js';
import { loadService } from '../dev/src/services.js';

export async function startHere(name, env, { sample, log }) {
  const service = await loadService[name]();
  const settings = readSettings(env);
  const database = await openDatabase(service, settings, log);
  try {
    if (sample) await loadSample(database, name);
    const { url, close } = await startService(service, { settings, database, log });
    return { url, database, stop: () => close().then(() => database.close()) };
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** Starts a program. `output()` is all that it has printed, and `closed` gives its exit status. */
export function run(command, args, options) {
  const child = spawn(command, args, options);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const closed = once(child, 'close').then(([code]) => code);
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output) && resolve(pattern.exec(output));
      for (const stream of [child.stdout, child.stderr]) stream.on('data', look);
      closed.then(() => reject(new Error(`It ended without ${pattern}:\n${output}`)), reject);
      look();
    });
  return { child, closed, printed, output: () => output };
}

/** Runs a script under services/ from its source. */
export function runSource(script, env) {
  const register = new URL('../../gateway/test/register.js', import.meta.url).href;
  const path = fileURLToPath(new URL(`../${script}`, import.meta.url));
  const args = ['--conditions=development', '--import', register, path];
  return run(process.execPath, args, { env: { PATH: process.env.PATH, ...env } });
}

export async function startProcess(name, env) {
  const { child, closed, printed } = runSource(`${name}/src/main.ts`, env);
  const [, url] = await printed(/Ready at (\S+)\n/);
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return closed;
  };
  return { url, stop };
}
