import {
  getNamedType,
  isAbstractType,
  isCompositeType,
  isInterfaceType,
  isObjectType,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
} from 'graphql';
import type { FieldNode, GraphQLCompositeType, GraphQLOutputType, GraphQLSchema } from 'graphql';
import { dependsOnType } from '../core/selection.js';
import type { FieldSelection, Selection } from '../core/selection.js';

export interface FieldShape {
  readonly responseKey: string;
  /** Its key in the working tree. */
  readonly key: string;
  readonly name: string;
  readonly type: GraphQLOutputType;
  readonly source: 'subgraph' | 'typename' | 'introspection' | 'denied';
  readonly nodes: readonly FieldNode[];
  /** Present where the value is an object, or lists of objects. */
  readonly shape: Shape | undefined;
}

/** What the response holds for an object of one type, in the client's order. */
export interface ObjectShape {
  readonly typeName: string;
  readonly fields: readonly FieldShape[];
  readonly deferred: readonly { readonly label: string | undefined; readonly shape: Shape }[];
}

/**
 * What the response holds at one place of the query. It is worked out type by type as objects turn
 * up, since nested abstract types have too many combinations to list beforehand.
 */
export class Shape {
  readonly #objects = new Map<string, ObjectShape>();

  constructor(
    readonly schema: GraphQLSchema,
    readonly type: GraphQLCompositeType,
    readonly selections: readonly Selection[],
    /** The working keys from the root to here. */
    readonly keyPath: readonly string[] = [],
  ) {}

  /** Undefined where `typename` is no type that clients may meet here. */
  forType(typename: unknown): ObjectShape | undefined {
    const known = this.#objects.get(
      isObjectType(this.type) || typeof typename !== 'string' ? this.type.name : typename,
    );
    if (known) return known;
    const type = this.#runtimeType(typename);
    if (!type) return undefined;
    const object = this.#objects.get(type.name) ?? this.#build(type);
    this.#objects.set(type.name, object);
    return object;
  }

  #runtimeType(typename: unknown): GraphQLCompositeType | undefined {
    if (isObjectType(this.type)) return this.type;
    const named = typeof typename === 'string' ? this.schema.getType(typename) : undefined;
    if (isObjectType(named)) return this.schema.isSubType(this.type, named) ? named : undefined;
    // An @interfaceObject subgraph knows only the interface, which will do for some selections.
    const onlyInterfaceKnown = typename === undefined || isInterfaceType(named);
    const suffices = onlyInterfaceKnown && !dependsOnType(this.selections, this.type.name);
    return suffices ? this.type : undefined;
  }

  #build(type: GraphQLCompositeType): ObjectShape {
    const groups = new Map<string, FieldSelection[]>();
    const deferred: ObjectShape['deferred'][number][] = [];
    const visited = new Set<readonly Selection[]>();
    const collect = (selections: readonly Selection[]): void => {
      if (visited.has(selections)) return;
      visited.add(selections);
      for (const selection of selections) {
        if (selection.kind === 'field') {
          const responseKey = (selection.node.alias ?? selection.node.name).value;
          const group = groups.get(responseKey);
          if (group) group.push(selection);
          else groups.set(responseKey, [selection]);
        } else if (this.#applies(selection.on, type)) {
          if (!selection.deferred) collect(selection.selections);
          else {
            const shape = new Shape(this.schema, type, selection.selections, this.keyPath);
            deferred.push({ label: selection.deferred.label, shape });
          }
        }
      }
    };
    collect(this.selections);
    const fields = [...groups].flatMap(([key, group]) => this.#field(type, key, group) ?? []);
    return { typeName: type.name, fields, deferred };
  }

  #applies(condition: string | undefined, type: GraphQLCompositeType): boolean {
    if (condition === undefined || condition === type.name) return true;
    const other = this.schema.getType(condition);
    return isAbstractType(other) && isObjectType(type) && this.schema.isSubType(other, type);
  }

  #field(
    parent: GraphQLCompositeType,
    responseKey: string,
    group: readonly FieldSelection[],
  ): FieldShape | undefined {
    const allowed = group.filter((selection) => !selection.denied);
    const first = allowed[0] ?? group[0];
    if (!first) return undefined;
    const { key } = first;
    const name = first.node.name.value;
    const type = fieldType(parent, name);
    if (!type) return undefined;
    const source = first.denied ? 'denied' : (metaSources.get(name) ?? 'subgraph');
    const named = getNamedType(type);
    const selections = allowed.flatMap((selection) => selection.selections ?? []);
    const shape =
      source === 'subgraph' && isCompositeType(named)
        ? new Shape(this.schema, named, selections, [...this.keyPath, key])
        : undefined;
    return { responseKey, key, name, type, source, nodes: group.map(({ node }) => node), shape };
  }
}

const metaSources = new Map<string, FieldShape['source']>([
  ['__typename', 'typename'],
  ['__schema', 'introspection'],
  ['__type', 'introspection'],
]);

function fieldType(parent: GraphQLCompositeType, name: string): GraphQLOutputType | undefined {
  const meta = [TypeNameMetaFieldDef, SchemaMetaFieldDef, TypeMetaFieldDef];
  const own = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields() : {};
  return (meta.find((field) => field.name === name) ?? own[name])?.type;
}
