import type { GraphQLFormattedError } from 'graphql';
import { isObject, parseExactJson, stringifyJson } from '../core/json.js';
import { detachedContext } from '../core/new-context.js';
import { problemOf } from '../execute/place-errors.js';
import type { Step } from '../execute/step.js';
import type { PreparedRequest } from '../request/pipeline.js';
import type { Runtime } from '../request/runtime.js';
import type { SubgraphReply } from '../subgraph/subgraph.js';
import { digest, SharedRuns, type Feed, type Follower } from './feed.js';

const mostWaitingEvents = 10_000;

/** Leaves out the supergraph, so that a stream that a reload does not change misses no event. */
export function upstreamKey({ graph, variables, context }: PreparedRequest, source: Step): string {
  const { subgraph, operation } = source.fetch;
  const entry = graph.supergraph.subgraphs.find(({ name }) => name === subgraph);
  const credentials = source.subgraph.credentials(context);
  return digest([
    subgraph,
    entry?.url,
    operation.text,
    source.variableMembers(variables),
    credentials,
  ]);
}

/** One subscription to a subgraph. Events go out in order, each joined once per `shareKey`. */
export class SubscriptionFeed implements Feed {
  readonly followers = new Set<Follower>();
  readonly #runs: SharedRuns;
  readonly #unsubscribe: () => void;
  #waiting = 0;
  /** Settles when all that has arrived so far has been sent on. */
  #delivered = Promise.resolve();

  constructor(runtime: Runtime, request: PreparedRequest, source: Step) {
    this.#runs = new SharedRuns(runtime);
    const { operation, subgraph } = source.fetch;
    const variablesJson = `{${source.variableMembers(request.variables).slice(1)}}`;
    const call = { operation, variablesJson, headers: undefined };
    this.#unsubscribe = source.subgraph.subscribe(call, detachedContext(request.context), {
      next: (event) => this.#receive(event),
      end: (errors) => {
        const problems = errors?.map((error) => problemOf(error, subgraph, request.dev));
        this.#delivered = this.#delivered.then(() => this.#end(problems));
      },
    });
  }

  joined(): void {
    // A subscriber gets the events from here on.
  }

  close(): void {
    this.#unsubscribe();
    this.#runs.cancel();
  }

  #receive(event: SubgraphReply): void {
    if (++this.#waiting > mostWaitingEvents) return this.#end([tooFast]);
    this.#delivered = this.#delivered.then(() => this.#deliver(event));
  }

  async #deliver(event: SubgraphReply): Promise<void> {
    const results = new Map<string, Promise<Buffer>>();
    const audience = [...this.followers].map((follower) => ({ follower, key: follower.key }));
    for (const { follower, key } of audience) {
      if (!results.has(key)) results.set(key, this.#runs.run(follower.request, copyOf(event)));
    }
    const bodies = new Map<string, Buffer>();
    for (const [key, result] of results) bodies.set(key, await result);
    for (const { follower, key } of audience) {
      const body = bodies.get(key);
      if (body && this.followers.has(follower)) follower.send(body);
    }
    this.#waiting--;
  }

  #end(errors: readonly GraphQLFormattedError[] | undefined): void {
    for (const follower of this.followers) follower.end(errors);
  }
}

const tooFast = {
  message: 'Events arrive faster than their fields can be fetched.',
  extensions: { code: 'SUBGRAPH_UNAVAILABLE' },
};

/** A run changes the objects of its event. */
function copyOf({ data, errors }: SubgraphReply): SubgraphReply {
  const copy = parseExactJson(stringifyJson(data));
  return { data: isObject(copy) ? copy : null, errors };
}
