import { parentPort, workerData } from 'node:worker_threads';
import { composeSubgraphs } from './compose.js';
import type { ComposeReply } from './compose-thread.js';
import { CompositionError } from './problems.js';

function reply(): ComposeReply {
  try {
    return { composed: composeSubgraphs(workerData) };
  } catch (error) {
    if (error instanceof CompositionError) return { problems: error.problems };
    throw error;
  }
}

parentPort?.postMessage(reply());
