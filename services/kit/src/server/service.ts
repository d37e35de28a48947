import express, { type Router } from 'express';
import type { JWTVerifyGetKey } from 'jose';
import sql from 'sql-template-tag';
import type { Log, Runtime } from '../context.js';
import type { Database } from '../database/database.js';
import { clientError, unavailable } from '../errors.js';
import { Changes } from '../events/changes.js';
import { Courier } from '../events/courier.js';
import type { Listeners } from '../events/listeners.js';
import { receiversOf } from '../events/receivers.js';
import { Store } from '../events/store.js';
import { serviceNames, type ServiceName, type Settings } from '../settings.js';
import { graphqlUrl, listen } from './address.js';
import { DrainingServer } from './draining-server.js';
import { replyWithError } from './error-replies.js';
import { outboxRoutes, receiveEvents } from './event-routes.js';
import { graphqlRoute } from './graphql-route.js';
import { createIdentify, usersKeys } from './identity.js';
import { readSchema, type ResolverMap } from './schema.js';
import { serveWebSockets } from './websocket.js';

export interface ServiceParts {
  resolvers: ResolverMap;
  listeners: Partial<Listeners>;
  routes?: Router;
  /** What verifies tokens, where that is not the keys that users publishes. */
  keys?: JWTVerifyGetKey;
}

export interface Service {
  name: ServiceName;
  /** The folder that holds schema.graphql and migrations/. */
  root: URL;
  setUp(runtime: Runtime): ServiceParts | Promise<ServiceParts>;
}

export interface RunningService {
  url: string;
  /** Finishes what is in flight. The database stays open. */
  close(): Promise<void>;
}

function healthRoutes({ store }: Runtime, http: DrainingServer): Router {
  return express
    .Router()
    .get('/health/live', (_request, response) => void response.json({ status: 'live' }))
    .get('/health/ready', async (_request, response) => {
      if (http.draining) throw unavailable('This replica');
      await store.query(sql`select`);
      response.json({ status: 'ready' });
    });
}

function noSuchRoute(): never {
  throw clientError('NOT_FOUND', 'There is no such route. GraphQL is at /graphql.');
}

export async function startService(
  service: Service,
  { settings, database, log }: { settings: Settings; database: Database; log: Log },
): Promise<RunningService> {
  const couriers = receiversOf(service.name, settings).map((to) => new Courier(to, database, log));
  const changes = new Changes(service.name);
  const runtime = { settings, log, changes, store: new Store(database, couriers, changes) };
  const parts = await service.setUp(runtime);
  const schema = await readSchema(new URL('schema.graphql', service.root), parts.resolvers);
  const stopping = new AbortController();
  const identify = createIdentify(runtime, parts.keys ?? usersKeys(settings, stopping.signal));
  const endpoint = { schema, runtime, identify };

  const app = express().disable('x-powered-by').disable('etag');
  const http = new DrainingServer(app);
  app.use(await graphqlRoute(endpoint), healthRoutes(runtime, http), parts.routes ?? []);
  app.use(receiveEvents(runtime, parts.listeners), outboxRoutes(runtime, identify));
  app.use(noSuchRoute, replyWithError(log));
  const closeWebSockets = serveWebSockets(http.server, endpoint);

  await changes.listen(database);
  const defaultPort = 4001 + serviceNames.indexOf(service.name);
  const port = await listen(http.server, settings.HOST, settings.PORT ?? defaultPort);
  for (const courier of couriers) courier.start();
  return {
    url: graphqlUrl(settings.HOST, port),
    async close() {
      stopping.abort();
      closeWebSockets();
      await http.drain();
      await Promise.all(couriers.map((courier) => courier.stop()));
    },
  };
}
