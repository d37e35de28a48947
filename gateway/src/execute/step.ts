import { isInterfaceType, type GraphQLSchema } from 'graphql';
import { getOwn, setOwn, stringifyJson, type JsonObject } from '../core/json.js';
import type { Fetch, Rename } from '../core/query-plan.js';
import type { Subgraph } from '../subgraph/subgraph.js';
import { apolloPath } from './apollo-path.js';
import { compileMerger, type Merger } from './merge.js';
import { indexProvided, type Provided } from './provided.js';
import { compileHint, compileRepresenter, type Representer } from './representation.js';
import type { Shape } from './shape.js';
import { compileFinder, isOneOf, type Finder } from './walk.js';

/** A fetch, compiled. */
export interface Step {
  readonly fetch: Fetch;
  readonly subgraph: Subgraph;
  /** The steps that wait for this one. */
  readonly next: Step[];
  /** `fetch.path` as Apollo writes it for data sources, with `@` for each level of list. */
  readonly apolloPath: readonly string[];
  readonly provided: Provided;
  readonly find: Finder;
  readonly entities: EntityStep | undefined;
  readonly merge: Merger;
  /** Applies the fetch's renames to an object of its reply. */
  readonly rename: ((object: JsonObject) => void) | undefined;
  /** The client's variables that the fetch uses, as JSON members, each after a comma. */
  variableMembers(variables: JsonObject): string;
}

export interface EntityStep {
  readonly represent: Representer;
  readonly hint: (object: JsonObject) => unknown;
}

export interface StepSetting {
  readonly schema: GraphQLSchema;
  readonly shape: Shape;
  readonly subgraphs: ReadonlyMap<string, Subgraph>;
  /** From a variable's name in the plan to the client's name for it. */
  readonly variableNames: ReadonlyMap<string, string>;
}

export function compileSteps(fetches: readonly Fetch[], setting: StepSetting): Step[] {
  const steps = fetches.map((fetch) => compileStep(fetch, setting));
  for (const step of steps) {
    for (const id of step.fetch.after) steps[id]?.next.push(step);
  }
  return steps;
}

function compileStep(fetch: Fetch, setting: StepSetting): Step {
  const { schema, shape, subgraphs, variableNames } = setting;
  const subgraph = subgraphs.get(fetch.subgraph);
  if (!subgraph) throw new Error(`The plan names an unknown subgraph, "${fetch.subgraph}".`);
  const { entities, renames = [] } = fetch;
  const provided = indexProvided([...fetch.provides, ...renames.map(renamedKey)]);
  const isInterface = (name: unknown): boolean => isInterfaceType(schema.getType(String(name)));
  return {
    fetch,
    subgraph,
    next: [],
    apolloPath: apolloPath(shape, fetch.path),
    provided,
    find: compileFinder(fetch.path),
    entities: entities && { represent: compileRepresenter(entities), hint: compileHint(entities) },
    merge: compileMerger(provided, isInterface),
    rename: renames.length > 0 ? compileRenames(renames) : undefined,
    variableMembers: compileVariables(fetch.variables, variableNames),
  };
}

function renamedKey({ path, types, to }: Rename): Fetch['provides'][number] {
  return path.reduceRight<Fetch['provides'][number]>(
    (inner, { key }) => ({ key, selections: [inner] }),
    { key: to, types },
  );
}

function compileRenames(renames: readonly Rename[]): (object: JsonObject) => void {
  const compiled = renames.map((rename) => ({ ...rename, find: compileFinder(rename.path) }));
  return (object) => {
    for (const { find, types, from, to } of compiled) {
      for (const holder of find(object)) {
        const value = getOwn(holder, from);
        if (value !== undefined && isOneOf(holder, types)) setOwn(holder, to, value);
      }
    }
  };
}

/** A variable that the client left out is left out; the subgraph's operation has its default. */
function compileVariables(
  names: readonly string[],
  clientNames: ReadonlyMap<string, string>,
): Step['variableMembers'] {
  const members = names.map((name) => ({
    prefix: `,${JSON.stringify(name)}:`,
    clientName: clientNames.get(name) ?? name,
  }));
  return (variables) => {
    let text = '';
    for (const { prefix, clientName } of members) {
      const value = getOwn(variables, clientName);
      if (value !== undefined) text += prefix + stringifyJson(value);
    }
    return text;
  };
}
