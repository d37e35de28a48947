import { GraphQLError, Kind, visit } from 'graphql';
import type {
  DocumentNode,
  FragmentDefinitionNode,
  FragmentSpreadNode,
  SelectionNode,
  SelectionSetNode,
} from 'graphql';
import type { Limits } from '../config/schema.js';
import { limitExceeded, type RequestError } from '../core/errors.js';
import { invalidRequest } from './invalid-request.js';

/** Fragments add nothing to a query's depth, but every later step recurses through them. */
export const maxFragmentNesting = 256;
const spreadsPerField = 10;

/** Of a selection, with its fragments expanded. */
interface Size {
  fields: number;
  spreads: number;
  depth: number;
  nesting: number;
}

export function tooDeep(what: string, limits: Limits): RequestError {
  return limitExceeded('depth', `${what} is nested more than ${limits.depth} levels deep.`);
}

/** Enforces `depth` and `fields`, in time linear in the document however its fragments multiply. */
export function checkShape(document: DocumentNode, limits: Limits): void {
  const ruler = new Ruler(document, limits);
  for (const node of document.definitions) {
    if (node.kind === Kind.OPERATION_DEFINITION) ruler.selectionSet(node.selectionSet, 0, 0);
    if (node.kind === Kind.FRAGMENT_DEFINITION) ruler.fragment(node, 0, 0);
  }
  checkValues(document, limits);
}

function checkValues(document: DocumentNode, limits: Limits): void {
  let depth = 0;
  const level = {
    enter() {
      if (++depth > limits.depth) throw tooDeep('An input value', limits);
    },
    leave: () => void depth--,
  };
  visit(document, { ObjectValue: level, ListValue: level, ListType: level });
}

/** `depth` and `nesting` are the fields and the fragments that enclose the node being measured. */
class Ruler {
  readonly #fragments = new Map<string, FragmentDefinitionNode>();
  readonly #sizes = new Map<FragmentDefinitionNode, Size | 'measuring'>();

  constructor(
    document: DocumentNode,
    private readonly limits: Limits,
  ) {
    for (const node of document.definitions) {
      if (node.kind === Kind.FRAGMENT_DEFINITION) this.#fragments.set(node.name.value, node);
    }
  }

  selectionSet(node: SelectionSetNode, depth: number, nesting: number): Size {
    const total = nothing();
    this.#check(total, depth + 1, nesting);
    for (const selection of node.selections) {
      const size = this.#selection(selection, depth, nesting);
      total.fields += size.fields;
      total.spreads += size.spreads;
      total.depth = Math.max(total.depth, size.depth);
      total.nesting = Math.max(total.nesting, size.nesting);
    }
    this.#check(total, depth, nesting);
    return total;
  }

  fragment(node: FragmentDefinitionNode, depth: number, nesting: number): Size {
    const known = this.#sizes.get(node);
    if (known === 'measuring') {
      const message = `Cannot spread fragment "${node.name.value}" within itself.`;
      throw invalidRequest('GRAPHQL_VALIDATION_FAILED', [
        new GraphQLError(message, { nodes: node }),
      ]);
    }
    if (known) return known;
    this.#sizes.set(node, 'measuring');
    const size = this.selectionSet(node.selectionSet, depth, nesting);
    this.#sizes.set(node, size);
    return size;
  }

  #selection(node: SelectionNode, depth: number, nesting: number): Size {
    if (node.kind === Kind.FIELD) {
      const size = node.selectionSet
        ? this.selectionSet(node.selectionSet, depth + 1, nesting)
        : nothing();
      return { ...size, fields: size.fields + 1, depth: size.depth + 1 };
    }
    const size =
      node.kind === Kind.INLINE_FRAGMENT
        ? this.selectionSet(node.selectionSet, depth, nesting + 1)
        : this.#spread(node, depth, nesting + 1);
    return { ...size, spreads: size.spreads + 1, nesting: size.nesting + 1 };
  }

  /** Validation reports a fragment that is not defined. */
  #spread(node: FragmentSpreadNode, depth: number, nesting: number): Size {
    const fragment = this.#fragments.get(node.name.value);
    return fragment ? this.fragment(fragment, depth, nesting) : nothing();
  }

  #check(size: Size, depth: number, nesting: number): void {
    const { fields } = this.limits;
    if (depth + size.depth > this.limits.depth) throw tooDeep('The document', this.limits);
    if (nesting + size.nesting > maxFragmentNesting) {
      throw limitExceeded('depth', `Fragments are nested more than ${maxFragmentNesting} deep.`);
    }
    if (size.fields > fields) {
      const message = `The operation has more than ${fields} fields, with its fragments expanded.`;
      throw limitExceeded('fields', message);
    }
    if (size.spreads > fields * spreadsPerField) {
      const message = `The operation expands to more than ${fields * spreadsPerField} fragments.`;
      throw limitExceeded('fields', message);
    }
  }
}

function nothing(): Size {
  return { fields: 0, spreads: 0, depth: 0, nesting: 0 };
}
