import type { Log } from './context.js';
import { StartError } from './errors.js';

export function logAs(name: string): Log {
  return (message) => console.error(`${name}: ${message}`);
}

/** Resolves at SIGINT or SIGTERM. More of them are ignored, since npm repeats the terminal's. */
export function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
}

/** Runs the whole of a process. A StartError ends it with that one line. */
export async function runProcess(log: Log, main: () => Promise<void>): Promise<never> {
  try {
    await main();
    process.exit(0);
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    log(error.message);
    process.exit(1);
  }
}
