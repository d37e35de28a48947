import { getNamedType, isInterfaceType, isObjectType, Kind } from 'graphql';
import type { GraphQLField, GraphQLNamedType, SelectionSetNode } from 'graphql';
import { placeOf } from '../../config/load.js';
import { UserError } from '../../core/errors.js';
import { isObject } from '../../core/json.js';
import type { Supergraph } from '../../core/supergraph.js';
import { subgraphSchema, type SubgraphSchema } from '../extract.js';
import type { Upstream } from '../upstream.js';

export type Field = GraphQLField<unknown, unknown>;

/** A service that joins the graph through `lookups` or `actions`. */
export interface MappedService extends SubgraphSchema {
  readonly supergraph: Supergraph;
  readonly upstream: Upstream;
  /** An error at `path` beneath this service's entry in the config. */
  mistake(path: readonly string[], message: string): UserError;
}

export async function mappedService(
  supergraph: Supergraph,
  upstream: Upstream,
): Promise<MappedService> {
  const mistake: MappedService['mistake'] = (path, message) => {
    const keys = ['subgraphs', upstream.name, ...path];
    return new UserError(
      `${placeOf(upstream.options.config, keys)}: ${path.slice(0, 2).join('.')}: ${message}`,
    );
  };
  return { ...(await subgraphSchema(supergraph, upstream.name)), supergraph, upstream, mistake };
}

/** A type's fields, without those that Federation adds to `Query`. */
export function fieldsOf(type: GraphQLNamedType | null | undefined): Field[] {
  if (!isObjectType(type) && !isInterfaceType(type)) return [];
  return Object.values(type.getFields()).filter(({ name }) => !/^_(entities|service)$/.test(name));
}

export function fieldAt(type: GraphQLNamedType, path: readonly string[]): Field | undefined {
  const [name, ...rest] = path;
  const field = fieldsOf(type).find((candidate) => candidate.name === name);
  return field && rest.length > 0 ? fieldAt(getNamedType(field.type), rest) : field;
}

/** Whether a field set, such as a key, selects `path`. */
export function selects(fields: SelectionSetNode | undefined, path: readonly string[]): boolean {
  const [name, ...rest] = path;
  return (fields?.selections ?? []).some(
    (node) =>
      node.kind === Kind.FIELD &&
      node.name.value === name &&
      (rest.length === 0 || selects(node.selectionSet, rest)),
  );
}

export function resolvableKeys({ keys }: SubgraphSchema, type: string): SelectionSetNode[] {
  return (keys.get(type) ?? []).filter((key) => key.resolvable).map((key) => key.fields);
}

export function valueAt(value: unknown, path: readonly string[]): unknown {
  return path.reduce(
    (at, key) => (isObject(at) && Object.hasOwn(at, key) ? at[key] : undefined),
    value,
  );
}

/** Ends a message about a name that was not found. */
export function choices(named: readonly { readonly name: string }[]): string {
  return named.length > 0 ? `It has: ${named.map(({ name }) => name).join(', ')}.` : 'It has none.';
}
