import { createHash } from 'node:crypto';
import type { GraphQLFormattedError } from 'graphql';
import type { Cancellation } from '../core/cancellation.js';
import { stringifyJson } from '../core/json.js';
import { detachedContext } from '../core/new-context.js';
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
  /** Called once `follower` is among `followers`. */
  joined(follower: Follower): void;
  /** Called once the last follower has left. */
  close(): void;
}

/** Equal for two requests just when all that they send upstream, and all they may see, is equal. */
export function shareKey({
  graph,
  text,
  plan,
  variables,
  accessKey,
  context,
}: PreparedRequest): string {
  const credentials = plan.steps.map(({ subgraph }) => subgraph.credentials(context));
  return digest([
    graph.supergraph.id,
    text,
    plan.operation.name,
    variables,
    accessKey,
    credentials,
  ]);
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
      return encodeResult(await runPlan({ ...request, context }, event)).body;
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
