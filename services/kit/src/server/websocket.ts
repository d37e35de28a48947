import type { Server } from 'node:http';
import { GraphQLError, parse, validate, type ExecutionArgs, type GraphQLSchema } from 'graphql';
import { CloseCode, type SubscribePayload } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { WebSocketServer } from 'ws';
import type { Context, Viewer } from '../context.js';
import { clientError, messageOf } from '../errors.js';
import { publicError } from './error-replies.js';
import { maxBodyBytes, maxTokens, type Endpoint } from './graphql-route.js';

function authorizationIn(payload: Record<string, unknown> = {}): string | undefined {
  const entry = Object.entries(payload).find(([key]) => key.toLowerCase() === 'authorization');
  return entry && String(entry[1]);
}

/** Left to the library, one document that does not parse would close the whole connection. */
function prepare(
  schema: GraphQLSchema,
  { query, operationName, variables }: SubscribePayload,
): ExecutionArgs | readonly GraphQLError[] {
  try {
    const document = parse(query, { maxTokens });
    const errors = validate(schema, document);
    return errors.length > 0
      ? errors
      : { schema, document, operationName, variableValues: variables };
  } catch (error) {
    return [clientError('GRAPHQL_PARSE_FAILED', messageOf(error))];
  }
}

/** Serves `graphql-transport-ws` on /graphql. Returns a function that ends every connection. */
export function serveWebSockets(server: Server, endpoint: Endpoint): () => void {
  const { schema, runtime, identify } = endpoint;
  const sockets = new WebSocketServer({
    noServer: true,
    path: '/graphql',
    maxPayload: maxBodyBytes,
  });
  server.on('upgrade', (request, socket, head) =>
    sockets.handleUpgrade(request, socket, head, (opened) =>
      sockets.emit('connection', opened, request),
    ),
  );
  const hideCause = (error: GraphQLError) => publicError(error.toJSON(), error, runtime.log);

  useServer<Record<string, unknown>, { viewer: Viewer }>(
    {
      onSubscribe: (_socket, _id, payload) => prepare(schema, payload),
      async onConnect({ connectionParams, extra }) {
        const { socket, request } = extra;
        try {
          const viewer = await identify(
            authorizationIn(connectionParams) ?? request.headers.authorization,
          );
          if (!viewer) return true;
          extra.viewer = viewer;
          const expire = () => socket.close(CloseCode.Forbidden, 'The token has expired');
          const timer = setTimeout(expire, viewer.expiresAt - Date.now()).unref();
          socket.once('close', () => clearTimeout(timer));
          return true;
        } catch (error) {
          if (error instanceof GraphQLError && error.extensions.code === 'UNAUTHENTICATED') {
            return false;
          }
          socket.close(1013, 'Try again later');
          return false;
        }
      },
      context: ({ extra }): Context => ({ ...runtime, viewer: extra.viewer, rowsListed: 0 }),
      onNext: (_socket, _id, _payload, _args, { data, errors }) =>
        errors && { data, errors: errors.map(hideCause) },
      onError: (_socket, _id, _payload, errors) => errors.map(hideCause),
    },
    sockets,
  );

  return () => {
    sockets.close();
    for (const socket of sockets.clients) socket.close(1001, 'The service is stopping');
  };
}
