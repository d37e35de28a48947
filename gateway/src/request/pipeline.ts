// The way of a request, whatever transport brought it: admit, prepare, execute.
import type { DocumentNode } from 'graphql';
import type { RequestContext, RequestParams } from '../core/context.js';
import { refusal } from '../core/errors.js';
import type { JsonObject } from '../core/json.js';
import type { Operation } from '../core/operation.js';
import { runIncrementally, type DeliveredPart } from '../execute/incremental.js';
import { runPlan, type Run, type RunInput } from '../execute/run.js';
import { checkVariables } from '../guard/variables.js';
import type { RequestObservation } from '../insight/observer.js';
import type { Graph } from './graph.js';
import type { Runtime } from './runtime.js';

export interface ClientRequest {
  readonly params: RequestParams;
  readonly context: RequestContext;
  readonly observation: RequestObservation;
  /** The client can take a result in several parts. */
  readonly incremental: boolean;
  /** Throws where the transport may not carry the operation. */
  readonly checkOperation?: ((operation: Operation) => void) | undefined;
  /** Set inside Apollo Server, which has validated the document against this supergraph. */
  readonly validated?: {
    readonly supergraphSdl: string | undefined;
    readonly document: DocumentNode;
  };
}

/** A request that has passed every guard, and has its plan. It holds `graph` until released. */
export interface PreparedRequest extends RunInput {
  readonly graph: Graph;
  readonly text: string;
  readonly isLive: boolean;
  /** Its answer depends on who asks. */
  readonly isProtected: boolean;
  /** Equal for two callers of one operation just when they may see the same fields. */
  readonly accessKey: string;
}

const noVariables: JsonObject = Object.freeze({});

/** Rejects with a `RequestError`. A step that is off, or has its answer at hand, is not awaited. */
export async function admit(runtime: Runtime, request: ClientRequest): Promise<PreparedRequest> {
  const { identity, rateLimit, persistedQueries } = runtime.parts;
  const { context, params } = request;
  const caller = identity?.identify(context.headers);
  context.caller = caller instanceof Promise ? await caller : caller;
  if (rateLimit) await rateLimit(context);
  const text = persistedQueries.resolve(params);
  return await prepare(runtime, request, typeof text === 'string' ? text : await text);
}

/** The steps that depend on the supergraph. A stream takes them again after a reload. */
export async function prepare(
  runtime: Runtime,
  request: ClientRequest,
  text: string,
): Promise<PreparedRequest> {
  const { config, dev } = runtime.options;
  const { params, context, observation, validated } = request;
  const { graph } = runtime;
  if (!graph) throw refusal('SERVICE_UNAVAILABLE', 'No supergraph is loaded yet.', 503);

  const document =
    validated?.supergraphSdl === graph.supergraph.sdl ? validated.document : undefined;
  const known = graph.operations.find(text, params.operationName, document);
  const { operation, isLive, access } = known;
  request.checkOperation?.(operation);
  const variables = params.variables ?? noVariables;
  const coerced = checkVariables(operation, variables, config);
  observation.accepted(operation, variables);
  known.checkCost?.(coerced);
  const denial = access?.(context.caller);

  const incremental = request.incremental && !isLive && operation.kind !== 'subscription';
  graph.hold();
  try {
    const planned = known.planFor(coerced, denial, incremental);
    const plan = planned instanceof Promise ? await planned : planned;
    const isProtected = access !== undefined;
    const accessKey = denial?.key ?? '';
    return {
      plan,
      variables,
      context,
      observation,
      dev,
      graph,
      text,
      isLive,
      isProtected,
      accessKey,
    };
  } catch (error) {
    graph.release();
    throw error;
  }
}

/** Runs a query or a mutation to its end, and releases it. */
export async function execute(runtime: Runtime, request: PreparedRequest): Promise<Run> {
  try {
    return await runPlan(request);
  } finally {
    finish(runtime, request);
  }
}

/** As `execute`, for a client that takes `@defer`red parts as they become ready. */
export async function executeIncrementally(
  runtime: Runtime,
  request: PreparedRequest,
  deliver: (parts: readonly DeliveredPart[], hasNext: boolean) => void,
): Promise<void> {
  try {
    await runIncrementally(request, deliver);
  } finally {
    finish(runtime, request);
  }
}

function finish(runtime: Runtime, { graph, plan }: PreparedRequest): void {
  graph.release();
  if (plan.operation.kind !== 'mutation') return;
  const writes = plan.plan.fetches.filter(({ operation }) => operation.kind === 'mutation');
  if (writes.length > 0) runtime.announceMutation(writes.map(({ subgraph }) => subgraph));
}
