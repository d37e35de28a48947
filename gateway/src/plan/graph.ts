import {
  buildSchemaFromAST,
  defaultPrintOptions,
  errorCauses,
  printSchema,
  Supergraph,
  type Schema,
} from '@apollo/federation-internals';
import { QueryPlanner } from '@apollo/query-planner';
import { parse } from 'graphql';
import { messageOf } from '../core/errors.js';
import { checkSupergraph } from './check-supergraph.js';
import { refuseUnsupportedFeatures } from './features.js';
import { correctSupergraph } from './passes/order.js';
import type { Twins } from './passes/twin-fields.js';
import type { GraphFacts } from './thread/messages.js';
import { GraphTypes } from './types.js';

/** A supergraph, as a planner thread holds it. */
export interface Graph {
  readonly apiSchema: Schema;
  readonly planner: QueryPlanner;
  readonly types: GraphTypes;
  readonly twins: Twins;
}

export function loadGraph(sdl: string): { graph: Graph; facts: GraphFacts } {
  const { document, twins } = valid(() => correctSupergraph(parse(sdl, { noLocation: true })));
  const schema = valid(() => buildSchemaFromAST(document, { validate: false }));
  refuseUnsupportedFeatures(schema);
  return valid(() => {
    checkSupergraph(schema);
    // The subgraphs that are extracted from a valid supergraph need no validation of their own.
    const supergraph = new Supergraph(schema, null, false);
    const apiSchema = supergraph.apiSchema();
    const planner = new QueryPlanner(supergraph, {
      exposeDocumentNodeInFetchNode: true,
      reuseQueryFragments: false,
      incrementalDelivery: { enableDefer: true },
      typeConditionedFetching: true,
    });
    const apiSdl = printSchema(apiSchema, {
      ...defaultPrintOptions,
      fieldFilter: (field) => !twins.has(field.name),
    });
    return {
      graph: { apiSchema, planner, types: new GraphTypes(supergraph), twins },
      facts: { apiSdl, overrideLabels: overrideLabels(schema) },
    };
  });
}

function valid<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    const causes = (error instanceof Error && errorCauses(error)) || [error];
    const message = `The supergraph is not valid: ${causes.map(messageOf).join('\n')}`;
    throw new Error(message, { cause: error });
  }
}

function overrideLabels(schema: Schema): string[] {
  const uses = [...(schema.directive('join__field')?.applications() ?? [])];
  const labels = uses.map((use): unknown => use.arguments().overrideLabel);
  return [...new Set(labels.filter((label) => typeof label === 'string'))];
}
