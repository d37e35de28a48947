import { loadConfig, parseConfig } from '../config/load.js';
import type { Config, ConfigInput } from '../config/schema.js';
import { createLog } from '../insight/log.js';
import { Runtime } from '../request/runtime.js';
import type { Composed } from '../supergraph/source.js';
import { watchSupergraph } from '../supergraph/watch.js';
import { createHttpServer } from './http-server.js';
import { addressOf, listen } from './listen.js';

/** The flags of `weft serve`. */
export interface ServeOptions {
  /** A supergraph.yaml, a composed supergraph, or the URL of either. Default: ./supergraph.yaml. */
  readonly supergraph?: string;
  /** The path of a weft.yaml, or its content as an object. Default: ./weft.yaml, if that exists. */
  readonly config?: string | ConfigInput;
  /** Default: 127.0.0.1. */
  readonly host?: string;
  /** Default: $PORT, or 4000. With 0, any free port. */
  readonly port?: number;
  /** Processes that share the port. Default: 1. */
  readonly workers?: number;
  /** Turns on introspection, the console, open admin routes, detailed errors and readable logs. */
  readonly dev?: boolean;
  /** Makes up the data of the subgraphs named, or of all. */
  readonly mock?: boolean | readonly string[];
}

export interface RunningServer {
  /** The GraphQL endpoint. */
  readonly url: string;
  /** Finishes the requests under way, ends the streams, and stops. */
  close(): Promise<void>;
}

export async function serve(options: ServeOptions = {}): Promise<RunningServer> {
  const address = addressOf(options);
  const config = await configOf(options);
  if ((options.workers ?? 1) !== 1) {
    const { serveWithWorkers } = await import('./workers/primary.js');
    return serveWithWorkers({ ...options, ...address }, config);
  }
  const { dev = false, mock = false } = options;
  const log = createLog(config.log.level, dev);
  const runtime = await Runtime.open({ config, log, dev, mock, streams: true });
  /** In the order of closing. */
  const opened: { close(): Promise<void> }[] = [runtime];
  const closeAll = async (): Promise<void> => {
    for (const part of opened) await part.close();
  };
  try {
    let composed: Composed | undefined;
    const apply = async (next: Composed): Promise<void> => {
      await runtime.load(next.supergraphSdl);
      composed = next;
    };
    const onFailure = (): void => runtime.parts.insight.supergraphLoad('failed');
    const source = options.supergraph;
    opened.unshift(await watchSupergraph({ source, config, log, apply, onFailure }));
    const http = await createHttpServer(runtime, () => composed);
    const url = await listen(http.server, address);
    opened.unshift(http);
    let closing: Promise<void> | undefined;
    return { url, close: () => (closing ??= closeAll()) };
  } catch (error) {
    await closeAll();
    throw error;
  }
}

async function configOf({ config: given, dev }: ServeOptions): Promise<Config> {
  const config = typeof given === 'object' ? parseConfig(given) : await loadConfig(given);
  return dev ? { ...config, introspection: true, console: true } : config;
}
