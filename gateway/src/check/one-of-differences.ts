// Composition drops `@oneOf`, but the subgraph still refuses a value with more or less than one field.
import { Kind } from 'graphql';
import type { Graph } from './graph.js';
import type { Difference } from './report.js';

export function oneOfDifferences(base: Graph, proposed: Graph): Difference[] {
  if (base.subgraphs.length === 0) return [];
  const already = oneOfInputs(base);
  return [...oneOfInputs(proposed)]
    .filter((name) => !already.has(name))
    .filter((name) => base.apiSchema.getType(name) && proposed.apiSchema.getType(name))
    .map((coordinate) => ({
      coordinate,
      message: 'It is now @oneOf, so clients must give exactly one of its fields',
      severity: 'breaking',
      affects: [coordinate],
    }));
}

function oneOfInputs({ subgraphs }: Graph): Set<string> {
  const inputs = subgraphs
    .flatMap(({ typeDefs }) => typeDefs.definitions)
    .filter(
      (node) =>
        node.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION ||
        node.kind === Kind.INPUT_OBJECT_TYPE_EXTENSION,
    )
    .filter(({ directives }) => directives?.some(({ name }) => name.value === 'oneOf'));
  return new Set(inputs.map(({ name }) => name.value));
}
