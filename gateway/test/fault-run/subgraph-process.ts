import { fork } from 'node:child_process';
import { once } from 'node:events';
import { reservePort } from '../process.js';
import { sdlOf } from './graph.js';

/** A subgraph that can be killed, frozen, and started again at the same URL. */
export async function subgraphProcess(name, writesFile) {
  const { port, release } = await reservePort();
  let child, ended;
  const kill = () => (child?.kill('SIGKILL'), ended);
  return {
    name,
    sdl: sdlOf(name),
    url: `http://127.0.0.1:${port}/graphql`,
    async start() {
      child = fork(new URL('subgraph-main.ts', import.meta.url), [name, port, writesFile], {
        execArgv: ['--import', new URL('../register.js', import.meta.url).href],
      });
      ended = once(child, 'exit');
      const [message] = await Promise.race([once(child, 'message'), ended]);
      if (message !== 'listening') throw new Error(`The subgraph ${name} did not start.`);
    },
    kill,
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
    close: () => (release(), kill()),
  };
}
