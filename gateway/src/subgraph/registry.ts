import type { GraphQLDataSource } from '@apollo/gateway';
import { subgraphSettings } from '../config/schema.js';
import { UserError } from '../core/errors.js';
import type { SubgraphEntry, Supergraph } from '../core/supergraph.js';
import { Endpoint } from './http/endpoint.js';
import { HttpSubgraph } from './http/http-subgraph.js';
import type { Subgraph } from './subgraph.js';
import { Upstream, type UpstreamOptions } from './upstream.js';

export interface RegistryOptions extends UpstreamOptions {
  /** All subgraphs, or those named. */
  readonly mock: boolean | readonly string[];
}

export interface ConnectedSubgraphs {
  readonly subgraphs: ReadonlyMap<string, Subgraph>;
  /** To be called when no request uses the supergraph any more. */
  release(): void;
}

export interface SubgraphHealth {
  readonly name: string;
  readonly kind: 'graphql' | 'plain' | 'rest' | 'mock';
  readonly state: 'unknown' | 'up' | 'failing' | 'open';
}

type DataSourceFor = (entry: SubgraphEntry) => GraphQLDataSource;

/** A name and a URL, with the state that lasts while any loaded supergraph has them. */
interface Link {
  readonly url: string;
  readonly upstream: Upstream;
  endpoint?: Endpoint;
}

/** Gives each supergraph its subgraphs, and keeps their connections and breakers across reloads. */
export class SubgraphRegistry {
  /** The links of each supergraph in use, oldest first. */
  readonly #inUse = new Set<Link[]>();

  constructor(private readonly options: RegistryOptions) {}

  async connect(
    supergraph: Supergraph,
    dataSourceFor?: DataSourceFor,
  ): Promise<ConnectedSubgraphs> {
    this.#checkNames(supergraph);
    const linked = supergraph.subgraphs.map((entry) => ({ entry, link: this.#linkTo(entry) }));
    const links = linked.map(({ link }) => link);
    const release = () => void this.#release(links);
    this.#inUse.add(links);
    try {
      const subgraphs = new Map<string, Subgraph>();
      for (const { entry, link } of linked) {
        if (this.#kindOf(entry.name) === 'mock') continue;
        const dataSource = dataSourceFor && (() => dataSourceFor({ ...entry, url: link.url }));
        subgraphs.set(entry.name, await this.#build(supergraph, link, dataSource));
      }
      await addMocks(supergraph, subgraphs);
      return { subgraphs, release };
    } catch (error) {
      release();
      throw error;
    }
  }

  /** Of the newest supergraph. It is known from the calls that clients caused; nothing is probed. */
  health(): readonly SubgraphHealth[] {
    return ([...this.#inUse].at(-1) ?? []).map(({ upstream: { name, breaker, lastCall } }) => {
      const kind = this.#kindOf(name);
      return { name, kind, state: kind === 'mock' ? 'up' : breaker.isOpen ? 'open' : lastCall };
    });
  }

  async close(): Promise<void> {
    await Promise.all([...this.#inUse].map((links) => this.#release(links)));
  }

  async #build(
    supergraph: Supergraph,
    link: Link,
    dataSource: (() => GraphQLDataSource) | undefined,
  ): Promise<Subgraph> {
    const { upstream } = link;
    const endpoint = () => (link.endpoint ??= new Endpoint(upstream, link.url));
    const { actions, lookups } = upstream.settings;
    let service: Subgraph;
    if (actions) {
      const { restSubgraph } = await import('./rest/rest-subgraph.js');
      service = await restSubgraph(supergraph, endpoint());
    } else if (dataSource) {
      const { DataSourceSubgraph } = await import('./data-source.js');
      service = new DataSourceSubgraph(upstream, dataSource());
    } else service = new HttpSubgraph(endpoint());
    if (!lookups) return service;
    const { withLookups } = await import('./lookups/lookup-subgraph.js');
    return withLookups(service, supergraph, upstream);
  }

  #kindOf(name: string): SubgraphHealth['kind'] {
    const { mock, config } = this.options;
    if (typeof mock === 'boolean' ? mock : mock.includes(name)) return 'mock';
    const { actions, lookups } = subgraphSettings(config, name);
    return actions ? 'rest' : lookups ? 'plain' : 'graphql';
  }

  #linkTo({ name, url: routingUrl }: SubgraphEntry): Link {
    const url = subgraphSettings(this.options.config, name).url ?? routingUrl;
    const known = this.#links().find((link) => link.upstream.name === name && link.url === url);
    return known ?? { url, upstream: new Upstream(name, this.options) };
  }

  #links(): Link[] {
    return [...this.#inUse].flat();
  }

  async #release(links: Link[]): Promise<void> {
    if (!this.#inUse.delete(links)) return;
    const kept = new Set(this.#links());
    const unused = links.filter((link) => !kept.has(link));
    for (const { upstream } of unused) upstream.close();
    await Promise.all(unused.map(({ endpoint }) => endpoint?.pool.destroy()));
  }

  /** Settings may be deployed ahead of their subgraph, so an unknown name there only warns. */
  #checkNames({ subgraphs }: Supergraph): void {
    const { mock, config, log } = this.options;
    const known = subgraphs.map(({ name }) => name);
    const unknownMock =
      typeof mock === 'boolean' ? undefined : mock.find((name) => !known.includes(name));
    if (unknownMock !== undefined) {
      throw new UserError(`Cannot mock "${unknownMock}": the subgraphs are ${known.join(', ')}.`);
    }
    for (const subgraph of Object.keys(config.subgraphs)) {
      if (known.includes(subgraph)) continue;
      log.warn({ subgraph, known }, 'The config names a subgraph that the supergraph lacks');
    }
  }
}

/** Mocks each subgraph that `subgraphs` lacks. */
async function addMocks(supergraph: Supergraph, subgraphs: Map<string, Subgraph>): Promise<void> {
  const real = new Map(subgraphs);
  for (const { name } of supergraph.subgraphs) {
    if (real.has(name)) continue;
    const { mockSubgraph } = await import('./mock/mock-subgraph.js');
    subgraphs.set(name, await mockSubgraph(supergraph, name, real));
  }
}
