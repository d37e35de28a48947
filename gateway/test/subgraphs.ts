// Real subgraph servers on port 0, for tests.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { composeServices } from '@apollo/composition';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { graphql, parse } from 'graphql';

/** Starts an HTTP server on loopback. */
export async function listen(handler?) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const close = () => {
    server.closeAllConnections();
    return new Promise((resolve) => server.close(resolve));
  };
  return { server, origin, url: `${origin}/graphql`, close };
}

/** Prefixes a schema with a Federation 2 `@link` that imports the directives it uses. */
export function federation2(sdl) {
  const known =
    /@(key|requires|provides|external|shareable|inaccessible|override|interfaceObject|tag|authenticated|requiresScopes|policy|context|fromContext|cost|listSize)\b/g;
  const imports = JSON.stringify([...new Set(sdl.match(known))]);
  return `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ${imports})\n${sdl}`;
}

/**
 * Starts a subgraph. `requests` lists what it received, and `lastBody` is the latest as text.
 * Resolvers get `{ headers, response }` as their context. While `intercept` is set,
 * `intercept(request, response, body, answer)` replies in the subgraph's place, and may await
 * `answer()` for the usual result.
 */
export async function startSubgraph(name, { sdl, resolvers = {}, intercept = undefined }) {
  const schema = buildSubgraphSchema([{ typeDefs: parse(sdl), resolvers }]);
  const subgraph = { name, sdl, schema, requests: [], lastBody: '', intercept };
  const server = await listen(async (request, response) => {
    const body = await text(request)
      .then((sent) => JSON.parse((subgraph.lastBody = sent)))
      .catch(() => undefined);
    if (!body) return void response.writeHead(400).end();
    subgraph.requests.push({ ...body, headers: request.headers });
    const answer = () =>
      graphql({
        schema,
        source: body.query,
        variableValues: body.variables,
        operationName: body.operationName,
        contextValue: { headers: request.headers, response },
      });
    if (subgraph.intercept) return subgraph.intercept(request, response, body, answer);
    const result = JSON.stringify(await answer());
    response.setHeader('content-type', 'application/json').end(result);
  });
  return Object.assign(subgraph, server);
}

/** The supergraph of `[{ name, sdl, url }]`. */
export function supergraphOf(subgraphs) {
  const result = composeServices(
    subgraphs.map(({ name, sdl, url }) => ({ name, url: url ?? '', typeDefs: parse(sdl) })),
  );
  if (result.errors) throw new Error(result.errors.map((error) => error.message).join('\n'));
  return result.supergraphSdl;
}

/** Starts `{ name: { sdl, resolvers } }`, and composes them. */
export async function startSubgraphs(definitions) {
  const started = await Promise.all(
    Object.entries(definitions).map(([name, definition]) => startSubgraph(name, definition)),
  );
  return {
    subgraphs: Object.fromEntries(started.map((subgraph) => [subgraph.name, subgraph])),
    supergraphSdl: supergraphOf(started),
    close: () => Promise.all(started.map((subgraph) => subgraph.close())),
  };
}
