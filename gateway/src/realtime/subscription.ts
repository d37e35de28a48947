import type { GraphQLFormattedError } from 'graphql';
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

/** The followers with one `shareKey`, for whom an event is joined once. */
interface Audience {
  readonly followers: readonly Follower[];
  /** Settles when they have been sent all that has arrived so far. */
  sent: Promise<unknown>;
}

/** One subscription to a subgraph. Each audience gets its events in order, and at its own pace. */
export class SubscriptionFeed implements Feed {
  readonly followers = new Set<Follower>();
  hasEnded = false;
  readonly #runs: SharedRuns;
  readonly #unsubscribe: () => void;
  /** How many events wait for their joins, by `shareKey`. */
  readonly #waiting = new Map<string, number>();
  #audiences = new Map<string, Audience>();
  /** How many followers `#audiences` holds; -1 once another has joined. */
  #grouped = -1;

  constructor(runtime: Runtime, request: PreparedRequest, source: Step) {
    this.#runs = new SharedRuns(runtime);
    const { operation, subgraph } = source.fetch;
    const variablesJson = `{${source.variableMembers(request.variables).slice(1)}}`;
    const call = { operation, variablesJson, headers: undefined };
    this.#unsubscribe = source.subgraph.subscribe(call, detachedContext(request.context), {
      next: (event) => {
        for (const [key, audience] of this.#group()) this.#queue(event, key, audience);
      },
      end: (errors) => {
        this.hasEnded = true;
        const problems = errors?.map((error) => problemOf(error, subgraph, request.dev));
        for (const audience of this.#group().values()) {
          void audience.sent.then(() => this.#end(audience, problems));
        }
      },
    });
  }

  joined(): void {
    this.#grouped = -1;
  }

  close(): void {
    this.#unsubscribe();
    this.#runs.cancel();
  }

  /** A new audience waits for those that its followers were in, so that their events keep order. */
  #group(): ReadonlyMap<string, Audience> {
    if (this.#grouped === this.followers.size) return this.#audiences;
    const sentTo = new Map<Follower, Audience['sent']>();
    for (const { followers, sent } of this.#audiences.values()) {
      for (const follower of followers) sentTo.set(follower, sent);
    }
    const byKey = new Map<string, Follower[]>();
    for (const follower of this.followers) {
      const equals = byKey.get(follower.key);
      if (equals) equals.push(follower);
      else byKey.set(follower.key, [follower]);
    }
    this.#audiences = new Map();
    for (const [key, followers] of byKey) {
      const earlier = new Set(followers.map((follower) => sentTo.get(follower)));
      const sent = Promise.all(earlier).then(() => undefined);
      this.#audiences.set(key, { followers, sent });
    }
    this.#grouped = this.followers.size;
    return this.#audiences;
  }

  /** An event is joined under the supergraph that it arrived under. */
  #queue(event: SubgraphReply, key: string, audience: Audience): void {
    const request = audience.followers[0]?.request;
    if (!request) return;
    if ((this.#waiting.get(key) ?? 0) >= mostWaitingEvents) return this.#end(audience, [tooFast]);
    this.#countWaiting(key, 1);
    request.graph.hold();
    audience.sent = audience.sent.then(async () => {
      if (audience.followers.some((follower) => this.followers.has(follower))) {
        const body = await this.#runs.run(request, event);
        for (const follower of audience.followers) {
          if (this.followers.has(follower)) follower.send(body);
        }
      }
      request.graph.release();
      this.#countWaiting(key, -1);
    });
  }

  #countWaiting(key: string, change: 1 | -1): void {
    const count = (this.#waiting.get(key) ?? 0) + change;
    if (count === 0) this.#waiting.delete(key);
    else this.#waiting.set(key, count);
  }

  #end({ followers }: Audience, errors: readonly GraphQLFormattedError[] | undefined): void {
    for (const follower of followers) if (this.followers.has(follower)) follower.end(errors);
  }
}

const tooFast = {
  message: 'Events arrive faster than their fields can be fetched.',
  extensions: { code: 'SUBGRAPH_UNAVAILABLE' },
};
