import { operationFromDocument } from '@apollo/federation-internals';
import { Kind, parse } from 'graphql';
import type { QueryPlan } from '../core/query-plan.js';
import { draftsOf, type Plan } from './convert/drafts.js';
import type { Graph } from './graph.js';
import { correctedPlan } from './passes/order.js';
import type { PlanRequest } from './thread/messages.js';

/** Plans one operation. Throws a `RequestError` for the client, or the planner's own error. */
export function buildPlan(graph: Graph, request: PlanRequest): QueryPlan {
  const document = parse(request.document, { noLocation: true });
  const overrideConditions = new Map(request.enabledLabels.map((label) => [label, true]));
  const plan: Plan = (definition) => {
    const part = { kind: Kind.DOCUMENT, definitions: [definition] } as const;
    const operation = operationFromDocument(graph.apiSchema, part, { validate: false });
    const { node } = graph.planner.buildQueryPlan(operation, {
      overrideConditions,
      // Weft's own limits on fields and planning time have replaced these two estimates.
      recursiveSelectionsLimitDisabled: true,
      nonLocalSelectionsLimitDisabled: true,
    });
    return draftsOf(node, graph);
  };
  return correctedPlan(document, graph, plan);
}
