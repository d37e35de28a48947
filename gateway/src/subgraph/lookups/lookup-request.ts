import { assertCompositeType, type GraphQLSchema } from 'graphql';
import type { JsonObject } from '../../core/json.js';
import { argumentValue, type Batch } from './batches.js';
import type { EntityQuery } from './entity-query.js';
import type { Lookup } from './read-lookups.js';

/** Batch `n` has the alias `{prefix}{n}`, and each of its results has its key under `keyAlias`. */
export function keyAlias(prefix: string, argumentIndex: number): string {
  return `${prefix}Key${argumentIndex}`;
}

/** One operation that finds all the batches. Keys travel as variables, never in its text. */
export function lookupRequest(
  query: EntityQuery,
  batches: readonly Batch[],
  schema: GraphQLSchema,
): { definitions: string; selections: string; variables: JsonObject } {
  const { prefix } = query;
  const variables: JsonObject = {};
  const definitions = new Set<string>();
  const fragments = new Map<string, string>();
  const fields = batches.map((batch, index) => {
    const { typeName, lookup } = batch;
    if (!fragments.has(typeName)) {
      const selection = query.selectionOn(schema, assertCompositeType(schema.getType(typeName)));
      for (const definition of selection.variables) definitions.add(definition);
      const body = `{ ${keySelections(prefix, lookup)} ... ${selection.text} }`;
      fragments.set(typeName, `fragment ${prefix}${typeName} on ${typeName} ${body}`);
    }
    const written = argumentsOf(batch).map(({ name, type, value }) => {
      const variable = `${prefix}${index}_${name}`;
      variables[variable] = value;
      definitions.add(`$${variable}: ${type}`);
      return `${name}: $${variable}`;
    });
    const field = `${lookup?.field ?? '_entities'}(${written.join(', ')})`;
    return `${prefix}${index}: ${field} { ...${prefix}${typeName} }`;
  });
  return {
    definitions: [...definitions].join(', '),
    selections: [`{ ${fields.join(' ')} }`, ...fragments.values()].join('\n'),
    variables,
  };
}

function argumentsOf(batch: Batch): { name: string; type: string; value: unknown }[] {
  if (!batch.lookup) {
    const value = batch.members.map(({ representation }) => representation);
    return [{ name: 'representations', type: '[_Any!]!', value }];
  }
  return batch.lookup.arguments.map((argument) => ({
    name: argument.name,
    type: String(argument.type),
    value: argumentValue(batch, argument),
  }));
}

function keySelections(prefix: string, lookup: Lookup | undefined): string {
  const nested = (path: readonly string[]) => path.join(' { ') + ' }'.repeat(path.length - 1);
  return (lookup?.arguments ?? [])
    .map(({ keyPath }, index) => `${keyAlias(prefix, index)}: ${nested(keyPath)}`)
    .join(' ');
}
