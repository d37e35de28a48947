import type { Service } from '@weft-blog/kit';
import { listeners } from './listeners.js';
import { resolvers } from './resolvers.js';

export const posts: Service = {
  name: 'posts',
  root: new URL('../', import.meta.url),
  setUp: () => ({ resolvers, listeners }),
};
