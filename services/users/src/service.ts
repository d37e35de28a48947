import type { Service } from '@weft-blog/kit';
import express from 'express';
import { createLocalJWKSet } from 'jose';
import { ensureAdministrator } from './administrator.js';
import { listeners } from './notifications.js';
import { createResolvers } from './resolvers.js';
import { loadTokens } from './tokens.js';

export { hashPassword } from './passwords.js';

export const users: Service = {
  name: 'users',
  root: new URL('../', import.meta.url),
  async setUp(runtime) {
    await ensureAdministrator(runtime);
    const tokens = await loadTokens(runtime.store);
    return {
      resolvers: createResolvers(tokens),
      listeners,
      keys: createLocalJWKSet(tokens.jwks),
      routes: express
        .Router()
        .get('/.well-known/jwks.json', (_request, response) => void response.json(tokens.jwks)),
    };
  },
};
