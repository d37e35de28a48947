import type { Changes } from './events/changes.js';
import type { Store, Transaction } from './events/store.js';
import { forbidden, unauthenticated } from './errors.js';
import { isDeleted } from './events/tombstones.js';
import type { Settings } from './settings.js';

export type Log = (message: string) => void;

/** What a running service has. */
export interface Runtime {
  settings: Settings;
  store: Store;
  changes: Changes;
  log: Log;
}

/** The holder of a verified token. */
export interface Viewer {
  id: string;
  isAdmin: boolean;
}

/** What a resolver gets. */
export interface Context extends Runtime {
  viewer: Viewer | undefined;
  /** How many rows lists have put in this result so far. */
  rowsListed: number;
}

export function requireViewer({ viewer }: Pick<Context, 'viewer'>): Viewer {
  if (viewer) return viewer;
  throw unauthenticated('Log in, and send the token as "Authorization: Bearer TOKEN".');
}

export function requireAdmin(context: Pick<Context, 'viewer'>): void {
  if (!requireViewer(context).isAdmin) throw forbidden('This needs the admin scope.');
}

export const accountIsGone = 'This account has been deleted.';

/** Runs a change by the viewer as one transaction. A deleted account's token changes nothing. */
export function write<Result>(
  context: Context,
  work: (tx: Transaction, viewer: Viewer) => Promise<Result>,
): Promise<Result> {
  const viewer = requireViewer(context);
  return context.store.transaction(async (tx) => {
    if (await isDeleted(tx, 'user', viewer.id)) throw unauthenticated(accountIsGone);
    return work(tx, viewer);
  });
}
