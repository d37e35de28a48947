// The planner leaves out, with no error, a field that it finds no way to. This compares the plan with
// the operation, so that such a field is an error and never a silent null. Where it is a root field,
// the operation is refused before any of it runs.
import { baseType, isObjectType, type NamedType } from '@apollo/federation-internals';
import { type FieldNode, type OperationDefinitionNode, type SelectionNode } from 'graphql';
import { refusal } from '../../core/errors.js';
import type { PathStep, UnreachableField } from '../../core/query-plan.js';
import type { Draft } from '../convert/drafts.js';
import { selectedBy, type Selected } from '../convert/selected.js';
import type { Graph } from '../graph.js';
import { fieldsByKey } from '../syntax.js';
import { compositeType, fieldOf } from '../types.js';

/** A key that a fetch supplies or, where it has no `type`, only passes on the way to its objects. */
interface Reach {
  readonly key: string;
  readonly holders: readonly string[] | undefined;
  readonly type?: NamedType;
  readonly selections: readonly Reach[] | undefined;
}

/** Objects of the response that have the same selections and are reached by the same fetches. */
interface Position {
  readonly path: readonly PathStep[];
  readonly type: NamedType;
  readonly selections: readonly SelectionNode[];
  readonly reaches: readonly Reach[];
  /** The types that the subgraphs can return here. */
  readonly returned: readonly string[];
}

interface Use {
  readonly key: string;
  readonly nodes: readonly FieldNode[];
  readonly type: NamedType;
  readonly reaches: readonly Reach[];
  readonly holders: string[];
}

export function findUnreachableFields(
  { operation, selectionSet }: OperationDefinitionNode,
  drafts: readonly Draft[],
  graph: Graph,
): UnreachableField[] {
  const root = graph.apiSchema.schemaDefinition.rootType(operation);
  if (!root) return [];
  const reaches = drafts.flatMap((draft) => fromRoot(draft.path, selectedBy(draft, graph.types)));
  const start = {
    path: [],
    type: root,
    selections: selectionSet.selections,
    reaches,
    returned: [root.name],
  };
  return new Coverage(graph).gaps(start);
}

function fromRoot(path: readonly PathStep[], selected: readonly Selected[]): readonly Reach[] {
  return path.reduceRight<readonly Reach[]>((inner, { key, types }) => {
    const selections = inner.map((reach) => ({ ...reach, holders: both(reach.holders, types) }));
    return [{ key, holders: undefined, selections }];
  }, selected);
}

function both(a: readonly string[] | undefined, b: readonly string[] | undefined) {
  return a && b ? a.filter((name) => b.includes(name)) : (a ?? b);
}

class Coverage {
  readonly #graph: Graph;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  gaps(position: Position): UnreachableField[] {
    const { types } = this.#graph;
    return this.#uses(position).flatMap(({ key, nodes, type, reaches, holders }) => {
      const narrowed = isObjectType(position.type) ? undefined : holders;
      const returned = reaches.flatMap((reach) => (reach.type ? [reach.type] : []));
      if (returned.length === 0) {
        const message = `No subgraph can resolve ${position.type.name}.${nodes[0]?.name.value} here.`;
        if (position.path.length === 0) throw refusal('QUERY_PLANNING_FAILED', message, 500);
        return { path: position.path, key, types: narrowed, message };
      }
      const selections = nodes.flatMap((node) => node.selectionSet?.selections ?? []);
      if (selections.length === 0) return [];
      const last = position.path.slice(-1).map((step) => ({ ...step, types: narrowed }));
      return this.gaps({
        path: [...position.path.slice(0, -1), ...last, { key }],
        type,
        selections,
        reaches: reaches.flatMap((reach) => reach.selections ?? []),
        returned: returned.flatMap((local) => types.typenames(local)),
      });
    });
  }

  /** Types that are alike for a field share one use; else the walk would multiply at each interface. */
  #uses(position: Position): Use[] {
    const uses: Map<string, Use[]> = new Map();
    for (const holder of this.#holders(position)) {
      const parent = compositeType(this.#graph.apiSchema, holder);
      const applies = (condition: string) => this.#matches(holder, condition);
      for (const [key, nodes] of fieldsByKey(position.selections, applies)) {
        if (key === '__typename') continue;
        const type = baseType(fieldOf(parent, String(nodes[0]?.name.value)).type ?? parent);
        const reaches = position.reaches.filter(
          (reach) => reach.key === key && (reach.holders?.includes(holder) ?? true),
        );
        const others = uses.get(key) ?? [];
        const alike = others.find(
          (use) => use.type === type && same(use.nodes, nodes) && same(use.reaches, reaches),
        );
        if (alike) alike.holders.push(holder);
        else uses.set(key, [...others, { key, nodes, type, reaches, holders: [holder] }]);
      }
    }
    return [...uses.values()].flat();
  }

  /** An `@interfaceObject` that has no implementations is checked under its own name. */
  #holders({ type, returned }: Position): readonly string[] {
    const { types } = this.#graph;
    const concrete = types.typenames(type).filter((name) => !types.isStandIn(name));
    const names = concrete.length === 0 && types.isStandIn(type.name) ? [type.name] : concrete;
    return names.filter((name) => returned.includes(name) && this.#graph.apiSchema.type(name));
  }

  #matches(holder: string, condition: string): boolean {
    const { types } = this.#graph;
    return (
      holder === condition ||
      types.typenames(compositeType(types.schema, condition)).includes(holder)
    );
  }
}

function same<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}
