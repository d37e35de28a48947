import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const waitingOn = new WeakMap<Socket, Set<ServerResponse>>();

/**
 * For the response to a pipelined request, which has no socket until its turn comes. Node never
 * closes one whose connection ends first, so its work would go on, and a drain would wait for ever.
 */
export function closeWithConnection(response: ServerResponse, connection: Socket): void {
  const waiting = waitingOn.get(connection) ?? watch(connection);
  waiting.add(response);
  const forget = (): boolean => waiting.delete(response);
  response.once('socket', forget).once('close', forget);
}

function watch(connection: Socket): Set<ServerResponse> {
  const waiting = new Set<ServerResponse>();
  waitingOn.set(connection, waiting);
  // A Node that closes them itself has done so by then.
  connection.once('close', () =>
    setImmediate(() => {
      for (const response of waiting) response.destroy().emit('close');
    }),
  );
  return waiting;
}
