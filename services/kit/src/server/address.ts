import { once } from 'node:events';
import type { Server } from 'node:net';
import { codeOf, messageOf, StartError } from '../errors.js';

/** Resolves to the port. */
export async function listen(server: Server, host: string, port: number): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new StartError(
      codeOf(error) === 'EADDRINUSE'
        ? `Port ${port} is in use. Stop what is using it, or set PORT to another.`
        : `Cannot listen on ${host}:${port} (${messageOf(error)}). Check HOST and PORT.`,
    );
  }
  const address = server.address();
  return typeof address === 'object' && address ? address.port : port;
}

/** Where a server that listens on this host is reached from the same machine. */
export function graphqlUrl(host: string, port: number): string {
  const address = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${address.includes(':') ? `[${address}]` : address}:${port}/graphql`;
}
