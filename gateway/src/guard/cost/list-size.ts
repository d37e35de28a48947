import { GraphQLError, Kind, parse, type FieldNode, type SelectionSetNode } from 'graphql';
import { isObject, type JsonObject } from '../../core/json.js';
import { invalidRequest } from '../invalid-request.js';
import type { Field } from '../schema-elements.js';
import { argumentValue, type Term } from './term.js';

/** The length of the list that `path` leads to, by field names. An empty path is the field itself. */
export interface ListSize {
  readonly path: readonly string[];
  readonly size: Term;
}

interface Slice {
  readonly isConstant: boolean;
  readonly read: (variables: JsonObject) => unknown;
  readonly defaultSize: number;
}

/** One use of `@listSize`: its arguments, and the field that it is on. */
export interface ListSizeUse {
  readonly directive: JsonObject;
  readonly field: Field;
}

/** The sizes that `@listSize` gives one selected field, or the lists beneath it. */
export function listSizes(node: FieldNode, use: ListSizeUse, defaultListSize: number): ListSize[] {
  const size = sizeTerm(node, use, sizeOf(use.directive.assumedSize) ?? defaultListSize);
  const paths = names(use.directive.sizedFields).flatMap(fieldPaths);
  return (paths.length > 0 ? paths : [[]]).map((path) => ({ path, size }));
}

function sizeTerm(node: FieldNode, { directive, field }: ListSizeUse, assumed: number): Term {
  const slicing = names(directive.slicingArguments);
  const slices = slicing.flatMap((name) => sliceOf(node, field, name));
  if (slices.length === 0) return assumed;
  const needsOne = directive.requireOneSlicingArgument !== false;
  const size = (variables: JsonObject): number => {
    let given = 0;
    let largest = 0;
    for (const { read, defaultSize } of slices) {
      const value = read(variables);
      if (value == null && defaultSize === 0) continue;
      given++;
      // A subgraph may take null or a negative size for "as usual", so neither makes a list cheaper.
      largest = Math.max(largest, sizeOf(value) ?? Math.max(defaultSize, assumed));
    }
    if (needsOne && given !== 1) throw needsOneArgument(node, slicing);
    return given === 0 ? assumed : largest;
  };
  const isKnown =
    slices.every((slice) => slice.isConstant) &&
    (!needsOne || slices.filter((slice) => slice.read({}) != null).length === 1);
  // A refusal waits for the request, in which the field may be skipped.
  return isKnown ? size({}) : size;
}

/** `name` is an argument, or a dotted path into one. */
function sliceOf(node: FieldNode, field: Field, name: string): Slice[] {
  const [argumentName, ...path] = name.split('.');
  const argument = field.args.find((candidate) => candidate.name === argumentName);
  if (!argument) return [];
  const inside = (value: unknown): unknown =>
    path.reduce((outer, key) => (isObject(outer) ? outer[key] : undefined), value);
  const { isConstant, read } = argumentValue(node, argument);
  const defaultSize = sizeOf(inside(argument.defaultValue)) ?? 0;
  return [{ isConstant, defaultSize, read: (variables) => inside(read(variables)) }];
}

function sizeOf(value: unknown): number | undefined {
  if (Array.isArray(value)) return value.length;
  return typeof value === 'number' && value >= 0 ? value : undefined;
}

function needsOneArgument(node: FieldNode, slicing: readonly string[]): Error {
  const message = `Field "${node.name.value}" needs exactly one of these arguments: ${slicing.join(', ')}.`;
  return invalidRequest('BAD_USER_INPUT', [new GraphQLError(message, { nodes: node })]);
}

function names(value: unknown): string[] {
  return [value].flat().filter((name) => typeof name === 'string');
}

/** An entry of `sizedFields` is a field's name, or a selection such as `results { page }`. */
function fieldPaths(entry: string): string[][] {
  if (/^\w+$/.test(entry)) return [[entry]];
  try {
    const [root] = parse(`{${entry}}`).definitions;
    return root?.kind === Kind.OPERATION_DEFINITION ? leafPaths(root.selectionSet) : [];
  } catch {
    return [];
  }
}

function leafPaths({ selections }: SelectionSetNode): string[][] {
  return selections
    .filter((node) => node.kind === Kind.FIELD)
    .flatMap(({ name, selectionSet }) =>
      (selectionSet ? leafPaths(selectionSet) : [[]]).map((path) => [name.value, ...path]),
    );
}
