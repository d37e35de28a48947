import DataLoader from 'dataloader';
import type { Context } from '../context.js';

/**
 * Makes a loader of one key out of a loader of many. The calls that a request makes together,
 * with equal arguments, become one. Nothing is cached, so a read after a write sees that write.
 */
export function batched<Value, Args = void>(
  loadAll: (context: Context, keys: string[], args: Args) => Promise<Map<string, Value>>,
): (context: Context, key: string, args: Args) => Promise<Value | undefined> {
  const requests = new WeakMap<Context, Map<string, DataLoader<string, Value | undefined>>>();

  const createLoader = (context: Context, args: Args) =>
    new DataLoader<string, Value | undefined>(
      async (keys) => {
        const values = await loadAll(context, [...new Set(keys)], args);
        return keys.map((key) => values.get(key));
      },
      { cache: false },
    );

  return (context, key, args) => {
    let loaders = requests.get(context);
    if (!loaders) requests.set(context, (loaders = new Map()));
    const signature = JSON.stringify([args]);
    let loader = loaders.get(signature);
    if (!loader) loaders.set(signature, (loader = createLoader(context, args)));
    return loader.load(key);
  };
}
