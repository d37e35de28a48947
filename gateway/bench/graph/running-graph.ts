import { composeGraph, type ComposedGraph, type SubgraphDefinition } from './graph.js';
import { FetchMeter, SubgraphServer } from './subgraph-server.js';

export interface RunningGraph extends ComposedGraph {
  meter: FetchMeter;
  close(): void;
}

/** Serves each subgraph on a port of its own, in this process, and composes them. */
export async function startGraph(
  definitions: readonly SubgraphDefinition[],
  root: object,
): Promise<RunningGraph> {
  const meter = new FetchMeter();
  const servers = definitions.map((definition) => new SubgraphServer(definition, root, meter));
  const subgraphs = await Promise.all(
    servers.map(async (server) => ({ ...server.definition, url: await server.start() })),
  );
  return {
    ...composeGraph(subgraphs, root),
    meter,
    close: () => servers.forEach((server) => server.close()),
  };
}
