// Plans a file's operations as the gateway would, with no subgraph running.
import { Kind, parse, print, visit, type DocumentNode } from 'graphql';
import { parseConfig } from '../config/load.js';
import { readTextFile } from '../config/text-file.js';
import { messageOf, RequestError, UserError } from '../core/errors.js';
import type { Operation, OperationKind } from '../core/operation.js';
import { apolloPath } from '../execute/apollo-path.js';
import { rootShape } from '../execute/compile.js';
import { readDocument } from '../guard/document.js';
import { planOperation } from '../plan/plan-operation.js';
import { startPlanner, type Planner } from '../plan/planner.js';
import { conditionVariable } from '../plan/selection.js';
import { readSupergraph } from '../supergraph/read.js';
import { loadSource } from '../supergraph/source.js';
import { operationIn } from './operations.js';

/** The output of `weft plan --format json`, so a format that is kept. */
export interface ExplainedPlan {
  readonly operation: string | null;
  readonly kind: OperationKind;
  /** The value that each variable of a condition was taken to have. */
  readonly assumed: Readonly<Record<string, boolean>>;
  readonly fetches: readonly ExplainedFetch[];
  readonly unreachable: readonly string[];
}

export interface ExplainedFetch {
  readonly id: number;
  readonly subgraph: string;
  readonly after: readonly number[];
  readonly path: readonly string[];
  readonly query: string;
}

export async function explain(file: string, source: string | undefined): Promise<ExplainedPlan[]> {
  const text = await readTextFile(file);
  const { supergraphSdl } = await loadSource(source);
  const config = parseConfig({ introspection: true });
  const planner = await startPlanner(supergraphSdl, config.limits);
  try {
    const supergraph = readSupergraph(supergraphSdl, planner.apiSdl, true);
    const document = readDocument(text, supergraph, config);
    const operations = operationNames(document).map((name) =>
      operationIn(supergraph, document, name),
    );
    return await Promise.all(operations.map((operation) => explainOne(operation, planner)));
  } catch (error) {
    throw error instanceof RequestError ? new UserError(withPlaces(error, file)) : error;
  } finally {
    await planner.close();
  }
}

function operationNames({ definitions }: DocumentNode): (string | undefined)[] {
  return definitions
    .filter((node) => node.kind === Kind.OPERATION_DEFINITION)
    .map(({ name }) => name?.value);
}

async function explainOne(operation: Operation, planner: Planner): Promise<ExplainedPlan> {
  const assumed = assumedConditions(operation);
  const choices = { variables: assumed, denial: undefined, incremental: true };
  const { plan, selections } = await planOperation(planner, operation, choices, []);
  const shape = rootShape(operation, selections);
  return {
    operation: operation.name ?? null,
    kind: operation.kind,
    assumed,
    fetches: plan.fetches.map((fetch) => ({
      id: fetch.id + 1,
      subgraph: fetch.subgraph,
      after: fetch.after.map((id) => id + 1),
      path: apolloPath(shape, fetch.path),
      query: print(parse(fetch.operation.text)),
    })),
    unreachable: plan.unreachable.map(({ message }) => message),
  };
}

/** A variable has its default; else the value that keeps the first selection that it governs. */
function assumedConditions({ document, definition }: Operation): Record<string, boolean> {
  const defaults = new Map(
    definition.variableDefinitions?.map((node) => [node.variable.name.value, node.defaultValue]),
  );
  const assumed = new Map<string, boolean>();
  visit(document, {
    Directive(directive) {
      const name = conditionVariable(directive);
      if (name === undefined || !defaults.has(name) || assumed.has(name)) return;
      const fallback = defaults.get(name);
      assumed.set(
        name,
        fallback?.kind === Kind.BOOLEAN ? fallback.value : directive.name.value !== 'skip',
      );
    },
  });
  return Object.fromEntries(assumed);
}

function withPlaces({ errors, cause }: RequestError, file: string): string {
  const lines = errors.map(({ message, locations: [at] = [] }) =>
    at ? `${file}:${at.line}:${at.column}: ${message}` : `${file}: ${message}`,
  );
  return [...lines, ...(cause ? [messageOf(cause)] : [])].join('\n');
}
