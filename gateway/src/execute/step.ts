import { isInterfaceType, type GraphQLSchema } from 'graphql';
import { getOwn, stringifyJson, type JsonObject } from '../core/json.js';
import type { Fetch } from '../core/query-plan.js';
import type { Subgraph } from '../subgraph/subgraph.js';
import { apolloPath } from './apollo-path.js';
import { compileBatcher, type Batcher } from './batch.js';
import { compileMerger, type Merger } from './merge.js';
import { indexProvided, type Provided } from './provided.js';
import { compileRenamer, type Renamer } from './rename.js';
import type { Shape } from './shape.js';
import { compileFinder, type Finder } from './walk.js';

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
  readonly entities: Batcher | undefined;
  readonly merge: Merger;
  readonly rename: Renamer | undefined;
  /** Few requests need them, so they are compiled on demand. */
  readonly fallbacks: (() => readonly Step[]) | undefined;
  readonly withoutContext: Step | undefined;
  /** The client's variables that the fetch uses, as JSON members, each after a comma. */
  variableMembers(variables: JsonObject): string;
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
  const { entities, fallbacks, withoutContext, renames = [] } = fetch;
  let parts: Step[] | undefined;
  const provided = indexProvided(fetch.provides);
  const isInterface = (name: unknown): boolean => isInterfaceType(schema.getType(String(name)));
  return {
    fetch,
    subgraph,
    next: [],
    apolloPath: apolloPath(shape, fetch.path),
    provided,
    find: compileFinder(fetch.path),
    entities: entities && compileBatcher(entities),
    merge: compileMerger(provided, isInterface),
    rename: renames.length > 0 ? compileRenamer(renames, provided) : undefined,
    fallbacks: fallbacks && (() => (parts ??= fallbacks.map((part) => compileStep(part, setting)))),
    withoutContext: withoutContext && compileStep(withoutContext, setting),
    variableMembers: compileVariables(fetch.variables, variableNames),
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
