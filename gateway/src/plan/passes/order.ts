import type { DocumentNode } from 'graphql';
import type { Draft } from '../convert/drafts.js';
import type { Graph } from '../graph.js';
import type { Twins } from './twin-fields.js';

export function correctSupergraph(document: DocumentNode): {
  document: DocumentNode;
  twins: Twins;
} {
  return { document, twins: new Map() };
}

export function correctedPlan(
  document: DocumentNode,
  _graph: Graph,
  plan: (document: DocumentNode) => Draft[],
): Draft[] {
  return plan(document);
}
