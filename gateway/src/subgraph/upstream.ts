import type { GraphQLFormattedError } from 'graphql';
import { subgraphSettings, type Config, type SubgraphSettings } from '../config/schema.js';
import { SubgraphFailure } from '../core/errors.js';
import type { Log } from '../core/log.js';
import type { Observer } from '../insight/observer.js';
import { HeaderRules } from './header-rules.js';
import { Breaker } from './resilience/breaker.js';
import { FailureLog } from './resilience/failure-log.js';
import { Gate } from './resilience/gate.js';

export interface UpstreamOptions {
  readonly config: Config;
  readonly log: Log;
  readonly observer: Pick<Observer, 'breakerChange'>;
  /** Failures then quote the reply, which may hold users' data. */
  readonly dev: boolean;
}

/** What all calls to one subgraph share, whatever its kind. It outlives reloads. */
export class Upstream {
  readonly settings: SubgraphSettings;
  readonly maxReplyBytes: number;
  readonly headers: HeaderRules;
  readonly gate: Gate;
  readonly breaker: Breaker;
  lastCall: 'unknown' | 'up' | 'failing' = 'unknown';
  readonly #failures: FailureLog;

  constructor(
    readonly name: string,
    readonly options: UpstreamOptions,
  ) {
    this.settings = subgraphSettings(options.config, name);
    this.maxReplyBytes = options.config.limits.subgraphResponseBytes;
    this.headers = new HeaderRules(this.settings.headers);
    this.gate = new Gate(this.settings);
    this.breaker = new Breaker(this.settings.breaker, (open) => this.#breakerChanged(open));
    this.#failures = new FailureLog(options.log, name);
  }

  unavailable(detail: string): SubgraphFailure {
    const message = `The subgraph "${this.name}" is unavailable.`;
    return new SubgraphFailure('SUBGRAPH_UNAVAILABLE', message, detail);
  }

  timedOut(situation: string): SubgraphFailure {
    const message = `The subgraph "${this.name}" did not answer in time.`;
    const detail = `${situation} after ${this.settings.timeout} ms.`;
    return new SubgraphFailure('SUBGRAPH_TIMEOUT', message, detail);
  }

  badResponse(detail: string): SubgraphFailure {
    const message = `The subgraph "${this.name}" sent an invalid response.`;
    return new SubgraphFailure('SUBGRAPH_BAD_RESPONSE', message, detail);
  }

  /** The status alone tells a client little of the service, and much about its own request. */
  refused(status: number, detail: string): SubgraphFailure {
    const message = `The subgraph "${this.name}" answered with status ${status}.`;
    return new SubgraphFailure('SUBGRAPH_BAD_RESPONSE', message, detail);
  }

  tooLarge(): SubgraphFailure {
    const limit = `limits.subgraphResponseBytes (${this.maxReplyBytes})`;
    return this.badResponse(`The reply is larger than ${limit}.`);
  }

  /** The start of a reply's body, to end a failure's detail with. */
  excerpt(body: string): string {
    return this.options.dev && body !== '' ? ` It begins: ${body.slice(0, 200)}` : '';
  }

  /** A failure as one of a reply's errors, for where it does not fail the whole fetch. */
  errorFor({ code, message, detail }: SubgraphFailure): GraphQLFormattedError {
    return { message, extensions: this.options.dev ? { code, detail } : { code } };
  }

  report(failure: SubgraphFailure, requestId: string): void {
    this.lastCall = 'failing';
    this.#failures.write(failure, requestId);
  }

  close(): void {
    this.gate.close();
    if (this.breaker.isOpen) this.options.observer.breakerChange(this.name, false);
  }

  #breakerChanged(open: boolean): void {
    const { log, observer } = this.options;
    if (open) log.error({ subgraph: this.name }, 'The breaker opened: calls now fail at once');
    else log.info({ subgraph: this.name }, 'The breaker closed: the subgraph answers again');
    observer.breakerChange(this.name, open);
  }
}
