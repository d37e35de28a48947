import express, { type ErrorRequestHandler, type Express } from 'express';
import { isObject } from '../core/json.js';
import type { Runtime } from '../request/runtime.js';
import type { Composed } from '../supergraph/source.js';
import { adminRoutes } from './admin-routes.js';

export interface Status {
  ready(): boolean;
  composed(): Composed | undefined;
}

/** Every route but /graphql. */
export async function createApp(runtime: Runtime, status: Status): Promise<Express> {
  const { config, dev, log } = runtime.options;
  const app = express().disable('x-powered-by').disable('etag');
  app.get('/health/live', (_request, response) => void response.json({ status: 'live' }));
  app.get('/health/ready', (_request, response) => {
    const ready = status.ready();
    response.status(ready ? 200 : 503).json({ status: ready ? 'ready' : 'unready' });
  });
  if (config.console) {
    const { consoleRoutes } = await import('./console/routes.js');
    app.use(await consoleRoutes(runtime));
  }
  app.use(adminRoutes({ config, dev, insight: runtime.parts.insight, composed: status.composed }));
  app.use((_request, response) => {
    response.status(404).json({ errors: [{ message: 'Not found. GraphQL is at /graphql.' }] });
  });
  const onError: ErrorRequestHandler = (error: unknown, request, response, next) => {
    if (response.headersSent) return next(error);
    const status = isObject(error) && typeof error.status === 'number' ? error.status : 500;
    if (status >= 500) log.error({ path: request.path, error }, 'A route failed');
    const message = status >= 500 ? 'Internal server error' : 'The request is malformed.';
    response.status(status).json({ errors: [{ message }] });
  };
  return app.use(onError);
}
