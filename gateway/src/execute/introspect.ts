import { executeSync, Kind, OperationTypeNode } from 'graphql';
import type { FieldNode, OperationDefinitionNode } from 'graphql';
import { stringifyJson, type JsonObject } from '../core/json.js';
import type { Operation } from '../core/operation.js';

/** The value of one `__schema` or `__type` field, wherever in the operation it stands. */
export function introspect(
  operation: Operation,
  nodes: readonly FieldNode[],
  variables: JsonObject,
): unknown {
  const query: OperationDefinitionNode = {
    ...operation.definition,
    operation: OperationTypeNode.QUERY,
    selectionSet: { kind: Kind.SELECTION_SET, selections: nodes },
  };
  const { data } = executeSync({
    schema: operation.supergraph.apiSchema,
    document: { kind: Kind.DOCUMENT, definitions: [query, ...operation.fragments.values()] },
    // graphql-js takes no ExactNumber.
    variableValues: JSON.parse(stringifyJson(variables)),
  });
  return Object.values(data ?? {})[0] ?? null;
}
