import { isInterfaceObjectType } from '@apollo/federation-internals';
import type { ContextVariable, Fetch, KeySelection, PathStep } from '../../core/query-plan.js';
import type { Graph } from '../graph.js';
import { overlap, type GraphTypes } from '../types.js';
import type { Draft } from './drafts.js';
import { describeFetch } from './fetch.js';
import { selectedBy, type Selected } from './selected.js';

/** A place in the working tree. A step's `types` are those of the object that holds its key. */
type Address = readonly PathStep[];

interface Supply {
  readonly id: number;
  readonly stage: number;
  readonly address: Address;
  /** It is an `@interfaceObject`'s `__typename`, which a later fetch may make concrete. */
  readonly provisional: boolean;
}

/** Numbers the fetches, and makes each wait for just those that supply what it reads. */
export function linkFetches(drafts: readonly Draft[], { types }: Graph): Fetch[] {
  const supplies = new Map<string, Supply[]>();
  const ordered = drafts.toSorted((a, b) => a.stage - b.stage);
  return ordered.map((draft, id) => {
    requireContextValues(draft, supplies);
    const selected = selectedBy(draft, types);
    const after =
      draft.operation.operation === 'mutation' && draft.path.length === 0
        ? [...Array(id).keys()]
        : needsOf(draft, types).flatMap((need) => suppliers(need, draft.stage, supplies));
    record(selected, draft.path, { id, stage: draft.stage }, supplies);
    const place = { id, after: [...new Set(after)].sort((a, b) => a - b) };
    return describeFetch(draft, place, types, selected);
  });
}

/** The address of `key` on those objects at `path` that are of `types`. */
function addressOf(path: readonly PathStep[], key: string, types?: readonly string[]): Address {
  const last = path.at(-1)?.types;
  const holders = types && last ? types.filter((name) => last.includes(name)) : (types ?? last);
  const steps = path.map((step, index) => ({ key: step.key, types: path[index - 1]?.types }));
  return [...steps, { key, types: holders }];
}

function keyOf(address: Address): string {
  return address.map(({ key }) => key).join('.');
}

function record(
  selected: readonly Selected[],
  path: readonly PathStep[],
  fetch: Pick<Supply, 'id' | 'stage'>,
  supplies: Map<string, Supply[]>,
): void {
  const add = (field: Selected, address: Address): void => {
    const provisional =
      field.key === '__typename' && isInterfaceObjectType(field.definition.parent);
    const key = keyOf(address);
    supplies.set(key, [...(supplies.get(key) ?? []), { ...fetch, address, provisional }]);
    for (const inner of field.selections ?? []) {
      add(inner, [...address, { key: inner.key, types: inner.holders }]);
    }
  };
  for (const field of selected) add(field, addressOf(path, field.key, field.holders));
}

function needsOf({ path, entities, contextVariables }: Draft, graph: GraphTypes): Address[] {
  const leaves = (field: KeySelection, address: Address): Address[] =>
    field.selections?.flatMap((inner) => leaves(inner, [...address, inner])) ?? [address];
  const inputs = (entities ?? []).flatMap(({ types, fields }) => [
    addressOf(path, '__typename', types),
    ...fields.flatMap((field) => leaves(field, addressOf(path, field.key, types))),
  ]);
  const conditions = path.flatMap(({ types }, index) =>
    types?.some((name) => graph.hasStandIn(name))
      ? [addressOf(path.slice(0, index + 1), '__typename')]
      : [],
  );
  const values = contextVariables
    .flatMap(({ sources }) => sources)
    .flatMap((source) => Object.values(contextAddresses(path, source)));
  return [...(entities ? inputs : [valueAddress(path)]), ...conditions, ...values];
}

function contextAddresses(
  path: readonly PathStep[],
  source: ContextVariable['sources'][number],
): Record<'typename' | 'value', Address> {
  const ancestor = path.slice(0, path.length - source.up);
  return {
    typename: addressOf(ancestor, '__typename', source.types),
    value: valueAddress([...ancestor, ...source.path]),
  };
}

/** Under `@defer`, the planner may fetch a value beside the fetch that needs it, which would get null. */
function requireContextValues(
  { path, stage, subgraph, contextVariables }: Draft,
  supplies: Map<string, Supply[]>,
): void {
  for (const { sources } of contextVariables) {
    const values = sources.map((source) => contextAddresses(path, source).value);
    if (values.some((value) => suppliers(value, stage, supplies).length > 0)) continue;
    throw new Error(`No fetch supplies a @fromContext value before "${subgraph}" needs it.`);
  }
}

function valueAddress(path: readonly PathStep[]): Address {
  return addressOf(path, '').slice(0, -1);
}

/** Several fetches may supply one value: a later one is awaited only for objects the earlier miss. */
function suppliers(need: Address, stage: number, supplies: Map<string, Supply[]>): number[] {
  const candidates = (supplies.get(keyOf(need)) ?? []).filter(
    (supply) =>
      supply.stage < stage &&
      supply.address.every((step, index) => overlap(step.types, need[index]?.types)),
  );
  return candidates
    .filter((later) => !candidates.some((other) => replaces(other, later, need)))
    .map(({ id }) => id);
}

function replaces(earlier: Supply, later: Supply, need: Address): boolean {
  if (earlier.stage >= later.stage) return false;
  if (earlier.provisional && !later.provisional && !acceptsStandIn(earlier, need)) return false;
  return earlier.address.every(({ types }, index) => {
    const wanted = need[index]?.types;
    const others = later.address[index]?.types ?? wanted;
    return (
      !types || others?.every((name) => types.includes(name) || wanted?.includes(name) === false)
    );
  });
}

function acceptsStandIn(supply: Supply, need: Address): boolean {
  const wanted = need.at(-1)?.types;
  return supply.address.at(-1)?.types?.every((name) => wanted?.includes(name)) ?? false;
}
