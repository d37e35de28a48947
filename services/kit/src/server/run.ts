import type { Database } from '../database/database.js';
import { openDatabase } from '../database/open.js';
import { logAs, runProcess, stopSignal } from '../process.js';
import { readSettings } from '../settings.js';
import { startService, type Service } from './service.js';

interface Hooks {
  onOpened?(database: Database): Promise<void>;
  onReady(url: string): unknown;
}

/** Serves with the settings in this process's environment, until it is told to stop. */
export async function serveUntilStopped(service: Service, hooks: Hooks): Promise<void> {
  const log = logAs(service.name);
  const settings = readSettings(process.env);
  const database = await openDatabase(service, settings, log);
  try {
    await hooks.onOpened?.(database);
    const running = await startService(service, { settings, database, log });
    const stopped = stopSignal();
    if (!settings.EVENT_SECRET) {
      log('EVENT_SECRET is not set, so events from and to the other services will wait.');
    }
    hooks.onReady(running.url);
    await stopped;
    await running.close();
  } finally {
    await database.close();
  }
}

/** The whole of a service's main.ts. */
export function runService(service: Service): Promise<never> {
  const log = logAs(service.name);
  return runProcess(log, () =>
    serveUntilStopped(service, { onReady: (url) => log(`Ready at ${url}`) }),
  );
}
