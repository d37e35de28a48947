import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import express, { type ErrorRequestHandler, type Router } from 'express';
import { RequestError } from '../../core/errors.js';
import type { Runtime } from '../../request/runtime.js';
import { requireAdmin } from '../admin-routes.js';
import type { ConsoleSettings, GraphStatus } from './api.js';
import { readExamples } from './examples.js';
import { describeGraph } from './graph.js';
import { planRoute, runRoute } from './operations.js';

/** The same folder from src and from dist. */
const bundle = fileURLToPath(new URL('../../../dist/console', import.meta.url));

const pageHeaders = {
  // Monaco writes style elements, and the fonts are inside the style sheet.
  'content-security-policy':
    "default-src 'none'; script-src 'self'; worker-src 'self'; connect-src 'self'; " +
    "style-src 'self' 'unsafe-inline'; font-src data:; img-src 'self' data:; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-cache',
};

/** The console's page, and the data behind it. Mount it at the root. */
export async function consoleRoutes(runtime: Runtime): Promise<Router> {
  const { config, dev } = runtime.options;
  const settings: ConsoleSettings = {
    introspection: config.introspection,
    admin: dev ? 'open' : config.admin ? 'token' : 'off',
    usage: config.usage.enabled,
    examples: config.examples === undefined ? [] : await readExamples(config.examples),
  };
  return express.Router().use(pageRoutes(settings), dataRoutes(runtime));
}

function pageRoutes(settings: ConsoleSettings): Router {
  const router = express.Router();
  router.get('/', (_request, response) => {
    response.set(pageHeaders);
    if (existsSync(bundle)) return response.sendFile('index.html', { root: bundle });
    response.status(503).type('text/plain').send('The console is not built: run "npm run build".');
  });
  router.get('/console/settings', (_request, response) => {
    response.set(pageHeaders).json(settings);
  });
  const files = express.static(bundle, {
    index: false,
    redirect: false,
    setHeaders: (response) => response.set(pageHeaders),
  });
  return router.use('/console', files);
}

function dataRoutes(runtime: Runtime): Router {
  const { config, dev } = runtime.options;
  const router = express.Router().use('/admin/console', requireAdmin(config, dev));
  router.get('/admin/console/status', (_request, response) => {
    response.json({
      supergraphId: runtime.graph?.supergraph.id ?? null,
      subgraphs: runtime.parts.registry.health(),
    } satisfies GraphStatus);
  });
  router.get('/admin/console/graph', (_request, response) => {
    if (runtime.graph) response.json(describeGraph(runtime.graph.supergraph, config));
    else response.status(503).type('text/plain').send('No supergraph is loaded yet.');
  });
  router.post('/admin/console/plan', planRoute(runtime));
  router.post('/admin/console/run', runRoute(runtime));
  return router.use(explainRefusal);
}

const explainRefusal: ErrorRequestHandler = (error: unknown, _request, response, next) => {
  if (!(error instanceof RequestError)) return next(error);
  const status = error.status === 'invalid' ? 400 : error.status;
  response.status(status).type('text/plain').send(error.message);
};
