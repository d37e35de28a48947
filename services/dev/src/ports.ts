import { once } from 'node:events';
import { createServer } from 'node:http';
import { graphqlUrl, listen, messageOf, StartError } from '@weft-blog/kit/basics';

/** Fails before anything starts, rather than with five processes half up. */
export async function requireFreePorts(host: string, first: number, count: number): Promise<void> {
  const last = first + count - 1;
  if (first === 0 || last > 65535) {
    throw new StartError(
      `PORT must be from 1 to ${65536 - count}: the services take the next ports.`,
    );
  }
  for (let port = first; port <= last; port++) {
    const server = createServer((_, response) => response.setHeader('connection', 'close').end());
    await listen(server, host, port);
    const outcome = await fetch(graphqlUrl(host, port)).then(() => 'fine', messageOf);
    await once(server.close(), 'close');
    // Such as 6000, which the Fetch standard keeps for another protocol.
    if (outcome.endsWith('bad port')) {
      throw new StartError(`Browsers and fetch refuse to call port ${port}. Set PORT to another.`);
    }
  }
}
