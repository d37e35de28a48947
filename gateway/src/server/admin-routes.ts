import { createHash, timingSafeEqual } from 'node:crypto';
import express from 'express';
import type { RequestHandler, Response, Router } from 'express';
import type { Config } from '../config/schema.js';
import type { Insight } from '../insight/insight.js';
import type { Composed } from '../supergraph/source.js';
import { printSubgraphsYaml } from '../supergraph/subgraphs-yaml.js';

export interface AdminOptions {
  readonly config: Config;
  readonly dev: boolean;
  readonly insight: Pick<Insight, 'metricsText' | 'usageReport'>;
  /** Undefined until a supergraph is loaded. */
  composed(): Composed | undefined;
}

const notLoaded = 'No supergraph is loaded yet.';

/** The routes under `/admin`. Mount it at the root. */
export function adminRoutes({ config, dev, insight, composed }: AdminOptions): Router {
  const router = express.Router();
  router.use('/admin', requireAdmin(config, dev));
  router.get('/admin/metrics', async (_request, response) => {
    response.type('text/plain; version=0.0.4; charset=utf-8').end(await insight.metricsText());
  });
  router.get('/admin/usage', async (_request, response) => {
    response.json(await insight.usageReport());
  });
  router.get('/admin/supergraph', (_request, response) => {
    const sdl = composed()?.supergraphSdl;
    sendText(response, sdl === undefined ? 503 : 200, sdl ?? notLoaded);
  });
  router.get('/admin/subgraphs', (_request, response) => sendSubgraphs(response, composed()));
  return router;
}

/** With `dev` everyone passes. Otherwise, without `admin.token`, the router's routes do not exist. */
export function requireAdmin(config: Config, dev: boolean): RequestHandler {
  const expected = config.admin && digest(config.admin.token);
  return (request, response, next) => {
    if (!dev && !expected) return next('router');
    response.set({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
    const given = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
    if (dev || (expected && timingSafeEqual(digest(given), expected))) return next();
    response.set('www-authenticate', 'Bearer');
    sendText(response, 401, 'This route needs the header "Authorization: Bearer <admin.token>".');
  };
}

/** Digests are equal in length, so the comparison gives away nothing of the token's. */
function digest(token: string): Buffer {
  return createHash('sha256').update(token.trim()).digest();
}

function sendSubgraphs(response: Response, composed: Composed | undefined): void {
  if (!composed) return sendText(response, 503, notLoaded);
  if (!composed.subgraphs) {
    const reason = "This gateway serves a composed supergraph, which lacks the subgraphs' schemas.";
    return sendText(response, 404, reason);
  }
  response.type('application/yaml; charset=utf-8').send(printSubgraphsYaml(composed.subgraphs));
}

function sendText(response: Response, status: number, text: string): void {
  response.status(status).type('text/plain').send(text);
}
