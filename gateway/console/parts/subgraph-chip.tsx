import type { CSSProperties } from 'react';
import type { Graph } from '../use-admin.js';

const hues = [265, 175, 55, 340, 230, 135, 20, 305, 95, 200];

/** Gives an element the subgraph's own colour, which is the same in every view. */
export function subgraphStyle(graph: Graph, name: string): CSSProperties & { '--hue'?: number } {
  const index = graph.subgraphs.findIndex((subgraph) => subgraph.name === name);
  return { '--hue': hues[index % hues.length] };
}

export function SubgraphChips({ graph, names }: { graph: Graph; names: readonly string[] }) {
  return names.map((name) => (
    <span key={name} className="chip tinted" style={subgraphStyle(graph, name)}>
      {name}
    </span>
  ));
}
