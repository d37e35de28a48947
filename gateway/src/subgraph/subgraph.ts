import type { GraphQLFormattedError } from 'graphql';
import type { RequestContext } from '../core/context.js';
import type { JsonObject } from '../core/json.js';
import type { SubgraphOperation } from '../core/query-plan.js';

/** A source of part of the graph, whatever stands behind it: HTTP, REST, a mock, a data source. */
export interface Subgraph {
  /**
   * Rejects with a `SubgraphFailure` where no GraphQL reply came. A data source may also reject with
   * an error of its own. Updates the context's `returnedHeaders` and `cachePolicy`.
   */
  fetch(call: SubgraphCall, context: RequestContext): Promise<SubgraphReply>;
  /** Opens an event stream, and opens it again when it is lost. Returns what closes it. */
  subscribe(call: SubgraphCall, context: RequestContext, sink: EventSink): () => void;
  /** Equal for two requests just when all that this subgraph is sent on their behalf is equal. */
  credentials(context: RequestContext): string;
}

export interface SubgraphCall {
  /** The same object for each run of a cached plan, so it can key a `WeakMap`. */
  readonly operation: SubgraphOperation;
  /** The variables as the text of a JSON object, `representations` among them. */
  readonly variablesJson: string;
  /** Headers for this call alone, such as `traceparent`. */
  readonly headers: Readonly<Record<string, string>> | undefined;
  /** For a data source: where the reply goes in the response, with `@` for each level of list. */
  readonly path?: readonly string[] | undefined;
}

/** Checked for its outer shape only. The executor owns the objects in it, and changes them. */
export interface SubgraphReply {
  readonly data?: JsonObject | null;
  readonly errors?: readonly GraphQLFormattedError[];
}

export interface EventSink {
  next(event: SubgraphReply): void;
  /** The subgraph ended the stream, or refused it with `errors`. Nothing follows. */
  end(errors?: readonly GraphQLFormattedError[]): void;
}
