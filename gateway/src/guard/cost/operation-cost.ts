import { getNamedType, getNullableType, isListType } from 'graphql';
import type { GraphQLNamedType, GraphQLOutputType, SelectionSetNode } from 'graphql';
import type { Operation } from '../../core/operation.js';
import { definitionsOf, usesOn, type Field } from '../schema-elements.js';
import { listSizes, type ListSize } from './list-size.js';
import { selectedFields, type Conditions, type SelectedField } from './selected-fields.js';
import { evaluate, product, sum, type Term } from './term.js';
import { Weights } from './weights.js';

const mutationCost = 10;

interface OperationCost {
  readonly cost: Term;
  /** How many fields, with fragments expanded, `cost` holds a function for. */
  readonly variableFields: number;
}

/** A field costs its arguments, plus its weight and its selections for each value that it returns. */
export function operationCost(operation: Operation, defaultListSize: number): OperationCost {
  const { definition, supergraph } = operation;
  const root = supergraph.fullSchema.getRootType(definition.operation);
  const estimator = new Estimator(operation, defaultListSize);
  const cost = sum([
    operation.kind === 'mutation' ? mutationCost : 0,
    root ? estimator.selections(root, [definition.selectionSet], []) : 0,
  ]);
  return { cost, variableFields: estimator.variableFields };
}

class Estimator {
  variableFields = 0;
  readonly #weights: Weights;
  readonly #listSize: string | undefined;
  /** Fragments bring the same selections to many places; each is worked out once. */
  readonly #known = new Map<string, Term>();
  readonly #ids = new Map<object, number>();

  constructor(
    private readonly operation: Operation,
    private readonly defaultListSize: number,
  ) {
    this.#weights = new Weights(operation.supergraph);
    this.#listSize = operation.supergraph.directiveName('cost', 'listSize');
  }

  /** `sizes` come from the `sizedFields` of ancestors. */
  selections(
    type: GraphQLNamedType,
    selectionSets: readonly SelectionSetNode[],
    sizes: readonly ListSize[],
  ): Term {
    if (selectionSets.length === 0) return 0;
    const key = [type, ...selectionSets, ...sizes].map((part) => this.#idOf(part)).join();
    const known = this.#known.get(key);
    if (known !== undefined) return known;
    const fields = selectedFields(this.operation, type, selectionSets);
    const terms = fields.map((field) => when(field.conditions, this.#field(field, sizes)));
    this.variableFields += terms.filter((term) => typeof term === 'function').length;
    const total = sum(terms);
    this.#known.set(key, total);
    return total;
  }

  #idOf(part: object): number {
    const id = this.#ids.get(part) ?? this.#ids.size;
    this.#ids.set(part, id);
    return id;
  }

  #field(selected: SelectedField, outerSizes: readonly ListSize[]): Term {
    const { parent, node, selectionSets } = selected;
    const definitions = definitionsOf(
      this.operation.supergraph.fullSchema,
      parent,
      node.name.value,
    );
    const [field] = definitions;
    // Introspection's fields have no definition, and are free.
    if (!field) return 0;
    const inherited = outerSizes
      .filter(({ path }) => path[0] === field.name)
      .map(({ path, size }) => ({ path: path.slice(1), size }));
    const sizes = [...inherited, ...this.#declaredSizes(selected, definitions)];
    const size = sizes.find(({ path }) => path.length === 0)?.size ?? this.defaultListSize;
    const beneath = sizes.filter(({ path }) => path.length > 0);
    const each = sum([
      this.#weights.ofField(definitions),
      this.selections(getNamedType(field.type), selectionSets, beneath),
    ]);
    return sum([
      this.#weights.ofArguments(node, definitions),
      product(this.#valueCount(field.type, size), each),
    ]);
  }

  /** An interface's field with no `@listSize` takes an implementation's. */
  #declaredSizes({ node }: SelectedField, definitions: readonly Field[]): ListSize[] {
    for (const field of definitions) {
      const [directive] = usesOn(field, this.#listSize);
      if (directive) return listSizes(node, { directive, field }, this.defaultListSize);
    }
    return [];
  }

  #valueCount(type: GraphQLOutputType, size: Term): Term {
    const list = getNullableType(type);
    if (!isListType(list)) return 1;
    return product(this.#valueCount(list.ofType, this.defaultListSize), size);
  }
}

function when(conditions: Conditions, cost: Term): Term {
  if (conditions.size === 0 || cost === 0) return cost;
  const needed = [...conditions];
  return (variables) =>
    needed.some(([name, value]) => variables[name] === !value) ? 0 : evaluate(cost, variables);
}
