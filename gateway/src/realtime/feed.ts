import { createHash } from 'node:crypto';
import { print, type GraphQLFormattedError } from 'graphql';
import type { Cancellation } from '../core/cancellation.js';
import { isObject, parseExactJson, stringifyJson } from '../core/json.js';
import { detachedContext } from '../core/new-context.js';
import type { Operation } from '../core/operation.js';
import { encodeResult } from '../execute/result.js';
import { runPlan } from '../execute/run.js';
import type { PreparedRequest } from '../request/pipeline.js';
import { asRefusal } from '../request/refuse.js';
import type { Runtime } from '../request/runtime.js';
import type { SubgraphReply } from '../subgraph/subgraph.js';

/** A client's subscription or live query, as its feed sees it. */
export interface Follower {
  readonly request: PreparedRequest;
  /** Its `shareKey`. */
  readonly key: string;
  send(result: Buffer): void;
  end(errors?: readonly GraphQLFormattedError[]): void;
}

/** Upstream work that followers share. It starts when it is made. */
export interface Feed {
  readonly followers: Set<Follower>;
  /** Its source has ended: it sends on what it has, and takes no one new. */
  readonly hasEnded?: boolean;
  /** Called once `follower` is among `followers`, and again when its request has changed. */
  joined(follower: Follower): void;
  /** Called once the last follower has left. */
  close(): void;
}

/** Equal for two requests just when all that they send upstream, and all they may see, is equal. */
export function shareKey({ plan, variables, accessKey, context }: PreparedRequest): string {
  const credentials = plan.steps.map(({ subgraph }) => subgraph.credentials(context));
  return digest([operationKey(plan.operation), variables, accessKey, credentials]);
}

const operationKeys = new WeakMap<Operation, string>();

/** Clients lay one document out in different ways, so it is printed anew. */
function operationKey(operation: Operation): string {
  const { supergraph, document, name } = operation;
  const key = operationKeys.get(operation) ?? digest([supergraph.id, print(document), name]);
  operationKeys.set(operation, key);
  return key;
}

export function digest(parts: readonly unknown[]): string {
  return createHash('sha256').update(stringifyJson(parts)).digest('base64');
}

/** Runs a plan on behalf of all who share it, so no one client's leaving cancels it. */
export class SharedRuns {
  readonly #running = new Set<Cancellation>();

  constructor(private readonly runtime: Runtime) {}

  /** Never rejects. */
  async run(request: PreparedRequest, event?: SubgraphReply): Promise<Buffer> {
    const context = detachedContext(request.context);
    this.#running.add(context.cancellation);
    request.graph.hold();
    try {
      return encodeResult(await runPlan({ ...request, context }, event && copyOf(event))).body;
    } catch (error) {
      const { errors } = asRefusal(this.runtime, error, context);
      return Buffer.from(JSON.stringify({ errors }));
    } finally {
      request.graph.release();
      this.#running.delete(context.cancellation);
    }
  }

  cancel(): void {
    for (const cancellation of this.#running) cancellation.cancel();
  }
}

/** A run changes the objects of its event. */
function copyOf({ data, errors }: SubgraphReply): SubgraphReply {
  const copy = parseExactJson(stringifyJson(data));
  return { data: isObject(copy) ? copy : null, errors };
}
