// GraphQL over HTTP. It is called straight from node:http: a framework in between would cost more
// than all the rest of a small request.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { refusal } from '../../core/errors.js';
import { newContext } from '../../core/new-context.js';
import type { Operation } from '../../core/operation.js';
import { encodeResult } from '../../execute/result.js';
import type { Streams } from '../../realtime/streams.js';
import { admit, execute } from '../../request/pipeline.js';
import { refuse } from '../../request/refuse.js';
import type { Runtime } from '../../request/runtime.js';
import { eventStream } from '../streams/event-stream.js';
import { streamFor } from '../streams/choose.js';
import { readAccept, type Accepted } from './accept.js';
import { readRequest } from './read-request.js';
import { sendRefusal, sendResult, type Reply } from './respond.js';

export type Route = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

export function graphqlRoute(runtime: Runtime, streams: Streams): Route {
  const { limits } = runtime.options.config;
  const { clientTimeout } = limits;
  return async (incoming, response) => {
    const context = newContext(incoming.headers, incoming.socket.remoteAddress);
    const observation = runtime.parts.insight.begin(context);
    const accepted = readAccept(incoming.headers.accept);
    const reply: Reply = { response, context, accepted, clientTimeout };
    response.on('close', () => response.writableFinished || context.cancellation.cancel());
    try {
      const request = {
        params: await readRequest(incoming, limits),
        context,
        observation,
        incremental: accepted.defer !== undefined || accepted.eventStream,
        checkOperation: (operation: Operation) => checkTransport(operation, incoming, accepted),
      };
      const prepared = await admit(runtime, request);
      const stream = streamFor(prepared, reply);
      if (stream) return await streams.serve(request, prepared, stream);
      const result = encodeResult(await execute(runtime, prepared));
      sendResult(reply, prepared, result);
      observation.end(result.errorCount);
    } catch (error) {
      const refused = refuse(runtime, error, { context, observation });
      // graphql-sse's clients read the faults of an operation from the stream, not from the status.
      const inStream = accepted.eventStream && !accepted.json && isOperationFault(refused.status);
      if (response.headersSent) response.destroy();
      else if (inStream) eventStream(reply).end(refused.errors);
      else sendRefusal(reply, refused);
    }
  };
}

function isOperationFault(status: number | 'invalid'): boolean {
  return status === 'invalid' || status <= 400;
}

function checkTransport({ kind }: Operation, incoming: IncomingMessage, accepted: Accepted): void {
  if (kind === 'mutation' && incoming.method === 'GET') {
    throw refusal('BAD_REQUEST', 'A mutation must be sent by POST.', 405, { allow: 'POST' });
  }
  if (accepted.eventStream || accepted.multipartSubscription) return;
  if (kind === 'subscription') {
    const ways = 'text/event-stream or multipart/mixed;subscriptionSpec=1.0';
    throw refusal('BAD_REQUEST', `A subscription needs a WebSocket, or must accept ${ways}.`, 406);
  }
  if (!accepted.json && !accepted.defer) {
    const types = 'application/json or application/graphql-response+json';
    throw refusal('BAD_REQUEST', `The request must accept ${types}.`, 406);
  }
}
