import { createHash } from 'node:crypto';
import { isUrl, type FetchError } from '../config/fetch-text.js';
import type { DeclaredSubgraph } from '../config/supergraph-file.js';
import { composeOnThread } from './compose-thread.js';
import { FileWatch } from './file-watch.js';
import { composedFile, readSource, withSchema } from './source.js';
import type { Composed, SubgraphSchema } from './source.js';

export interface Reading {
  /** Equal for two readings that compose alike. */
  readonly digest: string;
  /** Why some subgraphs stand in with the schema that they gave last time. */
  readonly unreachable: readonly FetchError[];
  compose(): Promise<Composed>;
}

/** Reads one source time after time, and knows what that source depends on. */
export class SourceReader {
  files = new FileWatch();
  needsNetwork: boolean;
  private lastSchemas = new Map<string, SubgraphSchema>();

  constructor(
    private readonly location: string,
    private readonly signal: AbortSignal,
  ) {
    this.needsNetwork = isUrl(location);
  }

  async read(): Promise<Reading> {
    this.files = new FileWatch();
    const source = await readSource(this.location, this.files, this.signal);
    if (!Array.isArray(source)) {
      this.needsNetwork = isUrl(this.location);
      const compose = async () => composedFile(source);
      return { digest: digestOf(source), unreachable: [], compose };
    }
    this.needsNetwork =
      isUrl(this.location) || source.some(({ schema }) => 'subgraphUrl' in schema);
    const { subgraphs, unreachable } = await this.schemasOf(source);
    const compose = () => composeOnThread(subgraphs, this.signal);
    return { digest: digestOf(subgraphs), unreachable, compose };
  }

  /** One subgraph that is down must not hold up the deploys of the others. */
  private async schemasOf(declared: readonly DeclaredSubgraph[]) {
    const results = await Promise.allSettled(
      declared.map(async (subgraph) => {
        this.lastSchemas.set(subgraph.name, await withSchema(subgraph, this.signal));
      }),
    );
    const unreachable: FetchError[] = [];
    const subgraphs = declared.map(({ name, url }, index) => {
      const [result, schema] = [results[index], this.lastSchemas.get(name)];
      const failure = result?.status === 'rejected' ? result.reason : undefined;
      if (!schema) throw failure;
      if (failure) unreachable.push(failure);
      return { ...schema, url };
    });
    this.lastSchemas = new Map(subgraphs.map((subgraph) => [subgraph.name, subgraph]));
    return { subgraphs, unreachable };
  }
}

function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}
