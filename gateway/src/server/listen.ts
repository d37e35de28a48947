import { once } from 'node:events';
import type { Server } from 'node:http';
import { isIPv6 } from 'node:net';
import { messageOf, UserError } from '../core/errors.js';
import { isObject } from '../core/json.js';

export interface Address {
  readonly host: string;
  readonly port: number;
}

export function addressOf({ host = '127.0.0.1', port }: Partial<Address>): Address {
  const text = String(port ?? (process.env.PORT || 4000));
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return { host, port: Number(text) };
  const name = port === undefined ? '$PORT' : 'The port';
  throw new UserError(`${name} must be a whole number from 0 to 65535, not "${text}".`);
}

/** Returns the URL of the GraphQL endpoint. */
export async function listen(server: Server, { host, port }: Address): Promise<string> {
  try {
    // Node's own backlog of 511 drops connections when many subscribers arrive at once.
    await once(server.listen({ host, port, backlog: 4096 }), 'listening');
  } catch (error) {
    throw new UserError(
      isObject(error) && error.code === 'EADDRINUSE'
        ? `Port ${port} is in use. Stop what is using it, or choose another with --port.`
        : `Cannot listen on ${host}, port ${port}: ${messageOf(error)}`,
    );
  }
  const bound = server.address();
  const boundPort = typeof bound === 'object' && bound ? bound.port : port;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${boundPort}/graphql`;
}
