import { isInterfaceType, isObjectType, Kind } from 'graphql';
import type { ArgumentNode, FieldNode, GraphQLSchema, ObjectFieldNode, ValueNode } from 'graphql';

/**
 * Names each field in the working tree. A client's alias never reaches the planner, where it could
 * shadow a key or a required field, or mean two things under two type conditions.
 */
export class WorkingKeys {
  readonly #keys = new Map<string, string>();
  readonly #plainNames = new Set<string>();
  readonly #reserved: ReadonlySet<string>;
  #count = 0;

  constructor(schema: GraphQLSchema) {
    this.#reserved = lookalikeFields(schema);
  }

  keyOf(node: FieldNode): string {
    const name = node.name.value;
    const responseKey = node.alias?.value ?? name;
    const identity = `${responseKey}:${name}(${canonicalMembers(node.arguments ?? [])})`;
    let key = this.#keys.get(identity);
    if (key === undefined) {
      key = responseKey === name && !this.#plainNames.has(name) ? name : this.#hiddenKey(name);
      if (key === name) this.#plainNames.add(name);
      this.#keys.set(identity, key);
    }
    return key;
  }

  #hiddenKey(name: string): string {
    const key = `_${this.#count++}_${name}`;
    return this.#reserved.has(key) ? this.#hiddenKey(name) : key;
  }
}

const lookalikes = new WeakMap<GraphQLSchema, Set<string>>();

/** The schema's own fields that are spelt like a hidden key. */
function lookalikeFields(schema: GraphQLSchema): Set<string> {
  const names =
    lookalikes.get(schema) ??
    new Set(
      Object.values(schema.getTypeMap())
        .flatMap((type) =>
          isObjectType(type) || isInterfaceType(type) ? Object.keys(type.getFields()) : [],
        )
        .filter((name) => /^_\d+_/.test(name)),
    );
  lookalikes.set(schema, names);
  return names;
}

/** The order of arguments and of input fields makes no difference. */
function canonicalMembers(members: readonly (ArgumentNode | ObjectFieldNode)[]): string {
  return members
    .map(({ name, value }) => `${name.value}:${canonicalValue(value)}`)
    .sort()
    .join();
}

function canonicalValue(node: ValueNode): string {
  switch (node.kind) {
    case Kind.OBJECT:
      return `{${canonicalMembers(node.fields)}}`;
    case Kind.LIST:
      return `[${node.values.map(canonicalValue).join()}]`;
    case Kind.VARIABLE:
      return `$${node.name.value}`;
    case Kind.STRING:
      return JSON.stringify(node.value);
    case Kind.NULL:
      return 'null';
    default:
      return String(node.value);
  }
}
