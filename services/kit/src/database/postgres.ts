import pg from 'pg';
import type { Log } from '../context.js';
import { codeOf, messageOf, StartError, unavailable } from '../errors.js';
import type { Database, Session } from './database.js';

const deadlock = '40P01';
const triesAfterDeadlock = 3;

export async function openPostgres(
  { url, poolSize }: { url: string; poolSize: number },
  schema: string,
  log: Log,
): Promise<Database> {
  const config = { connectionString: url, connectionTimeoutMillis: 10_000, keepAlive: true };
  const pool = new pg.Pool({
    ...config,
    max: poolSize,
    // Compiling a statement with a high estimate takes longer than running any of ours.
    onConnect: (client) => client.query(`set search_path to "${schema}"; set jit to off`),
  });
  // A lost connection is also reported to the statement that it fails, if there is one.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  await pool.query('select').catch((error: unknown) => {
    throw new StartError(`Cannot reach Postgres (${messageOf(error)}). Check DATABASE_URL.`);
  });
  const listeners: Listener[] = [];
  return {
    query: (statement) => withClient(pool, log, (session) => session.query(statement)),
    transaction: (work) => withClient(pool, log, (session) => transact(session, work)),
    listen(channel, onPayload) {
      const listener = new Listener(config, { channel, onPayload, log });
      listeners.push(listener);
      return listener.connect();
    },
    async close() {
      await Promise.all([pool.end(), ...listeners.map((listener) => listener.close())]);
    },
  };
}

/** Any error that is not the server's verdict on a statement, or that says it is shutting down. */
function isLostConnection(error: unknown): boolean {
  return !(error instanceof pg.DatabaseError) || /^(08|57P)/.test(error.code ?? '');
}

async function withClient<Result>(
  pool: pg.Pool,
  log: Log,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  let lost = false;
  const giveUp = (error: unknown): never => {
    if (!lost) log(`Cannot reach Postgres: ${messageOf(error)}`);
    lost = true;
    throw unavailable('The database');
  };
  const client = await pool.connect().catch(giveUp);
  const run = (text: string, values?: unknown[]) =>
    client.query(text, values).catch((error: unknown) => {
      if (isLostConnection(error)) giveUp(error);
      throw error;
    });
  try {
    return await work({
      query: async ({ text, values }) => (await run(text, values)).rows,
      script: (text) => run(text),
    });
  } finally {
    client.release(lost);
  }
}

async function transact<Result>(
  session: Session,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  for (let tries = 0; ; tries++) {
    // Tombstones rely on each statement seeing what was committed before it.
    await session.script('begin isolation level read committed');
    try {
      const result = await work(session);
      await session.script('commit');
      return result;
    } catch (error) {
      await session.script('rollback');
      if (codeOf(error) !== deadlock || tries === triesAfterDeadlock) throw error;
    }
  }
}

interface Subscription {
  channel: string;
  onPayload(payload: string): void;
  log: Log;
}

/** A connection of its own for LISTEN, opened again whenever it is lost. */
class Listener {
  private client: pg.Client | undefined;
  private retry: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly config: pg.ClientConfig,
    private readonly subscription: Subscription,
  ) {}

  async connect(): Promise<void> {
    const { channel, onPayload, log } = this.subscription;
    const client = (this.client = new pg.Client(this.config));
    client.on('notification', ({ payload }) => onPayload(payload ?? ''));
    client.on('error', (error) => log(`Stopped listening to Postgres: ${messageOf(error)}`));
    client.once('end', () => {
      if (!this.closed) this.retry = setTimeout(() => this.connect().catch(() => {}), 500);
    });
    try {
      await client.connect();
      await client.query(`listen "${channel}"`);
    } catch (error) {
      await client.end();
      throw error;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.retry);
    await this.client?.end();
  }
}
