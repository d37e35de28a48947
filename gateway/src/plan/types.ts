import {
  isCompositeType,
  isInterfaceObjectType,
  possibleRuntimeTypes,
  type CompositeType,
  type FieldDefinition,
  type NamedType,
  type Schema,
  type Subgraph,
  type Subgraphs,
  type Supergraph,
} from '@apollo/federation-internals';

/**
 * Answers which `__typename` values the working tree can hold. Beside the names of object types,
 * that is the name of an interface, for an object that only an `@interfaceObject` has returned yet.
 */
export class GraphTypes {
  readonly schema: Schema;
  readonly #subgraphs: Subgraphs;
  /** The implementations of each interface that some subgraph has as an `@interfaceObject`. */
  readonly #standIns = new Map<string, readonly string[]>();
  readonly #typenames = new Map<NamedType, readonly string[]>();

  constructor(supergraph: Supergraph) {
    this.schema = supergraph.schema;
    this.#subgraphs = supergraph.subgraphs();
    for (const type of this.schema.interfaceTypes()) {
      const inSubgraphs = this.#subgraphs.values().map(({ schema }) => schema.type(type.name));
      if (inSubgraphs.some((local) => local && isInterfaceObjectType(local))) {
        this.#standIns.set(type.name, objectNames(type));
      }
    }
  }

  subgraph(name: string): Subgraph {
    const subgraph = this.#subgraphs.get(name);
    if (!subgraph) throw new Error(`The plan names an unknown subgraph, ${name}.`);
    return subgraph;
  }

  /** Whether `name` is an interface that some subgraph has as an `@interfaceObject`. */
  isStandIn(name: string): boolean {
    return this.#standIns.has(name);
  }

  /** Whether the working tree may hold an object of this type under an interface's name. */
  hasStandIn(name: string): boolean {
    return [...this.#standIns.values()].some((members) => members.includes(name));
  }

  /** The values that match a type of the supergraph or of a subgraph. */
  typenames(type: NamedType): readonly string[] {
    let names = this.#typenames.get(type);
    if (!names) {
      names = this.withStandIns(isInterfaceObjectType(type) ? [type.name] : objectNames(type));
      this.#typenames.set(type, names);
    }
    return names;
  }

  /** Adds the implementations of each stand-in, and each stand-in whose implementations are all there. */
  withStandIns(names: readonly string[]): readonly string[] {
    const all = new Set(names.flatMap((name) => [name, ...(this.#standIns.get(name) ?? [])]));
    for (const [standIn, members] of this.#standIns) {
      if (members.length > 0 && members.every((member) => all.has(member))) all.add(standIn);
    }
    return [...all];
  }
}

function objectNames(type: NamedType): string[] {
  return isCompositeType(type) ? possibleRuntimeTypes(type).map(({ name }) => name) : [];
}

export function compositeType(schema: Schema, name: string): CompositeType {
  const type = schema.type(name);
  if (!type || !isCompositeType(type)) throw new Error(`The plan names an unknown type, ${name}.`);
  return type;
}

export function fieldOf(type: NamedType, name: string): FieldDefinition<CompositeType> {
  const field = isCompositeType(type) ? type.field(name) : undefined;
  if (!field) throw new Error(`The plan names an unknown field, ${type.name}.${name}.`);
  return field;
}

/** Where either list is absent, it stands for every type. */
export function overlap(
  a: readonly string[] | undefined,
  b: readonly string[] | undefined,
): boolean {
  return !a || !b || a.some((name) => b.includes(name));
}
