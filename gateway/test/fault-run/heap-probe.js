// Loaded into the gateway, with --expose-gc: on SIGUSR2 it prints the bytes that are still in use.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  process.on('SIGUSR2', () => {
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    process.stdout.write(`in use: ${heapUsed + external}\n`);
  });
}
