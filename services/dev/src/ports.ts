import { once } from 'node:events';
import { createServer } from 'node:net';
import { listen, StartError } from '@weft-blog/kit/basics';

/** Fails before anything starts, rather than with five processes half up. */
export async function requireFreePorts(host: string, first: number, count: number): Promise<void> {
  const last = first + count - 1;
  if (first === 0 || last > 65535) {
    throw new StartError(
      `PORT must be from 1 to ${65536 - count}: the services take the next ports.`,
    );
  }
  for (let port = first; port <= last; port++) {
    const server = createServer();
    await listen(server, host, port);
    await once(server.close(), 'close');
  }
}
