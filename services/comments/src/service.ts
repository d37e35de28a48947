import type { Service } from '@weft-blog/kit';
import { listeners } from './listeners.js';
import { resolvers } from './resolvers.js';

export const comments: Service = {
  name: 'comments',
  root: new URL('../', import.meta.url),
  setUp: () => ({ resolvers, listeners }),
};
