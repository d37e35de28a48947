import { range } from '../graph/data.js';
import type { ComposedGraph, Query } from '../graph/graph.js';
import type { Workload } from '../workloads.js';
import { ExpectedAnswer } from './answer.js';

export interface Exchange {
  body: Buffer;
  expected: ExpectedAnswer;
}

export interface Traffic {
  /** For each connection, what it sends on its nth turn. */
  connections: ((turn: number) => Exchange)[];
  /** After this many turns, the subgraphs have every reply ready. */
  cycle: number;
}

export function exchangeOf(graph: ComposedGraph, query: Query): Exchange {
  return {
    body: Buffer.from(JSON.stringify(query)),
    expected: new ExpectedAnswer(graph.answer(query)),
  };
}

/** No two connections share variables, so merging equal requests in flight gains nothing. */
export function repeatedTraffic(
  graph: ComposedGraph,
  workload: Workload,
  { connections, limit }: { connections: number; limit?: number },
): Traffic {
  const { query, variants } = workload;
  return {
    cycle: variants,
    connections: range(0, connections).map((connection) => {
      const exchanges: Exchange[] = [];
      return (turn) => {
        const index = turn % variants;
        return (exchanges[index] ??= exchangeOf(graph, {
          query,
          variables: workload.variables(connection * variants + index, limit),
        }));
      };
    }),
  };
}

let novelQueries = 0;

/**
 * Each request has a text that was never sent before, with a connection for each of `workloads`.
 * Aliases differ, which no normalising can undo. The top list has one item, so that the cost is
 * that of the new query and not of its result.
 */
export function novelTraffic(graph: ComposedGraph, workloads: readonly Workload[]): Traffic {
  return {
    cycle: 1,
    connections: workloads.map((workload) => () => {
      const serial = novelQueries++;
      return exchangeOf(graph, {
        query: workload.query.replace(/\bname\b/g, `name${serial}: name`),
        variables: workload.variables(serial % 500, 1),
      });
    }),
  };
}
