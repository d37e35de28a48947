import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { CompositionError, type Problem } from './problems.js';
import type { Composed, SubgraphSchema } from './source.js';

export type ComposeReply = { composed: Composed } | { problems: readonly Problem[] };

/** Requests go on meanwhile, and the memory that composition takes leaves with its thread. */
export async function composeOnThread(
  subgraphs: readonly SubgraphSchema[],
  signal: AbortSignal,
): Promise<Composed> {
  signal.throwIfAborted();
  const worker = new Worker(new URL('./compose-worker.js', import.meta.url), {
    workerData: subgraphs,
  });
  try {
    const [message] = await once(worker, 'message', { signal });
    const reply: ComposeReply = message;
    if ('problems' in reply) throw new CompositionError(reply.problems);
    return reply.composed;
  } finally {
    await worker.terminate();
  }
}
