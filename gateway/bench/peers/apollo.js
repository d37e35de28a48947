// Apollo Gateway on Express with its defaults. Usage: node apollo.js SUPERGRAPH_FILE PORT
import { watch } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { ApolloGateway } from '@apollo/gateway';
import { ApolloServer } from '@apollo/server';
import { expressMiddleware } from '@as-integrations/express5';
import express from 'express';

// Without this, constructing the gateway queries cloud metadata addresses and reports to Apollo.
process.env.APOLLO_TELEMETRY_DISABLED = 'true';

const [file, port] = process.argv.slice(2);

async function watchedSupergraph({ update }) {
  const watcher = watch(dirname(file), async (_event, name) => {
    if (name === basename(file)) update(await readFile(file, 'utf8'));
  });
  return { supergraphSdl: await readFile(file, 'utf8'), cleanup: async () => watcher.close() };
}

const server = new ApolloServer({
  gateway: new ApolloGateway({ supergraphSdl: watchedSupergraph }),
});
await server.start();
express().use('/graphql', express.json(), expressMiddleware(server)).listen(port, '127.0.0.1');
