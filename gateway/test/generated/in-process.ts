// Weft's planner and executor over subgraphs in this process, which makes a long run affordable.
import { buildSubgraphSchema } from '@apollo/subgraph';
import { getVariableValues, graphql, parse } from 'graphql';
import { compilePlan } from '../../src/execute/compile.js';
import { runIncrementally } from '../../src/execute/incremental.js';
import { encodeResult } from '../../src/execute/result.js';
import { runPlan } from '../../src/execute/run.js';
import { buildPlan } from '../../src/plan/build.js';
import { loadGraph } from '../../src/plan/graph.js';
import { planOperation } from '../../src/plan/plan-operation.js';
import { contextOf, loadSupergraph, operationOf } from '../values.js';
import { subgraphs, supergraphSdl } from './graph.js';

const { graph } = loadGraph(supergraphSdl);
const planner = { plan: (request) => buildPlan(graph, request) };
const supergraph = loadSupergraph(supergraphSdl);
const schemas = Object.entries(subgraphs).map(([name, { sdl, resolvers }]) => [
  name,
  buildSubgraphSchema([{ typeDefs: parse(sdl), resolvers }]),
]);

/** Each call waits a random number of turns, so that a missing dependency between fetches shows. */
function subgraphOf(schema, random) {
  return {
    async fetch({ operation, variablesJson }) {
      for (let turns = random.below(30); turns > 0; turns--) await undefined;
      const variableValues = JSON.parse(variablesJson);
      return JSON.parse(
        JSON.stringify(await graphql({ schema, source: operation.text, variableValues })),
      );
    },
  };
}

async function prepare({ query, variables }, incremental, random) {
  const operation = operationOf(supergraph, query);
  const { variableDefinitions } = operation.definition;
  const { coerced } = getVariableValues(supergraph.apiSchema, variableDefinitions, variables);
  const choices = { variables: coerced, denial: undefined, incremental };
  const planned = await planOperation(planner, operation, choices, []);
  const connected = new Map(schemas.map(([name, schema]) => [name, subgraphOf(schema, random)]));
  return {
    plan: compilePlan(planned, connected),
    variables,
    context: contextOf(),
    observation: { fetchStarted: () => ({ headers: undefined, end() {} }) },
    dev: false,
  };
}

export async function answerWhole(request, random) {
  return JSON.parse(
    encodeResult(await runPlan(await prepare(request, false, random))).body.toString(),
  );
}

/** Honours `@defer`, and puts the parts together as a client would. */
export async function answerInParts(request, random) {
  const result = { data: undefined, errors: [] };
  await runIncrementally(await prepare(request, true, random), (parts) => {
    for (const { part, data, errors } of parts) {
      const copy = JSON.parse(JSON.stringify(data));
      if (part)
        mergeInto(
          part.path.reduce((value, step) => value[step], result.data),
          copy,
        );
      else result.data = copy;
      result.errors.push(...errors);
    }
  });
  return result;
}

function mergeInto(target, source) {
  for (const [key, value] of Object.entries(source)) {
    if (!Object.hasOwn(target, key)) {
      Object.defineProperty(target, key, { value, enumerable: true });
    } else if (target[key] && value && typeof value === 'object') mergeInto(target[key], value);
    else if (target[key] !== value) throw new Error(`Two parts disagree on "${key}".`);
  }
}
