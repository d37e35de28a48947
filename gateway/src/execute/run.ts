import type { RequestContext } from '../core/context.js';
import { SubgraphFailure } from '../core/errors.js';
import type { JsonObject } from '../core/json.js';
import type { FetchOutcome, RequestObservation } from '../insight/observer.js';
import type { SubgraphReply } from '../subgraph/subgraph.js';
import { Batch, type Batcher } from './batch.js';
import type { CompiledPlan } from './compile.js';
import { Completion } from './complete.js';
import { groupByContext } from './context-values.js';
import { Failure } from './failure.js';
import { problemOfRejection } from './place-errors.js';
import type { Step } from './step.js';
import { compileFinder, isOneOf } from './walk.js';
import { WorkingTree, type Destination } from './working-tree.js';

/** What a run needs to know of the request that it serves. */
export interface RunInput {
  readonly plan: CompiledPlan;
  /** As the client sent them. */
  readonly variables: JsonObject;
  readonly context: RequestContext;
  readonly observation: Pick<RequestObservation, 'fetchStarted'>;
  /** Errors keep their details. */
  readonly dev: boolean;
}

export interface RunListener {
  /** A fetch has been merged, or was not needed. */
  progress?(): void;
  done(): void;
  /** Weft itself has failed. Nothing follows. */
  crashed(error: unknown): void;
}

/** One execution of a plan. Each fetch starts as soon as those that it waits for are merged. */
export class Run {
  readonly tree: WorkingTree;
  /** For each step, how many it still waits for; -1 once it has finished itself. */
  readonly #waiting: number[];
  #unfinished: number;
  #crashed = false;

  constructor(
    readonly input: RunInput,
    private readonly listener: RunListener,
  ) {
    const { steps, usesContext } = input.plan;
    this.tree = new WorkingTree(input.dev, !usesContext);
    this.#waiting = steps.map((step) => step.fetch.after.length);
    this.#unfinished = steps.length;
  }

  /** For a subscription, `event` takes the place of the first fetch's reply. */
  start(event?: SubgraphReply): void {
    const { steps } = this.input.plan;
    if (steps.length === 0) return this.#finish();
    for (const step of steps) {
      if (step.fetch.after.length > 0) continue;
      if (event && step.fetch.id === 0) {
        this.tree.add(step, event, { targets: [this.tree.root], batch: undefined });
        this.#stepDone(step);
      } else this.#begin(step);
    }
  }

  hasFinished(fetchId: number): boolean {
    return this.#waiting[fetchId] === -1;
  }

  #begin(step: Step): void {
    const { contextVariables, operation } = step.fetch;
    if (operation.kind === 'mutation' && this.#mutationHasFailed(step)) this.#stepDone(step);
    else if (contextVariables) this.#sendByContext(step, () => this.#stepDone(step));
    else this.#send(step, step.find(this.tree.root), '', () => this.#stepDone(step));
  }

  #sendByContext(step: Step, then: () => void): void {
    const { path, contextVariables = [] } = step.fetch;
    const groups = [...groupByContext(this.tree.root, path, contextVariables)];
    const sends = groups.map(([values, objects]): Send => (sent) => {
      if (typeof values === 'string') this.#send(step, objects, values, sent);
      else this.#sendWithoutContext(step, objects, values, sent);
    });
    sendAll(sends, then);
  }

  #sendWithoutContext(step: Step, objects: JsonObject[], cause: Failure, then: () => void): void {
    const rest = step.withoutContext;
    const failOmitted = (): void => {
      this.#inputFailed(step, objects, cause, rest);
      then();
    };
    if (rest) this.#send(rest, objects, '', failOmitted);
    else failOmitted();
  }

  /** Once a non-null mutation field has nulled all data, the later ones must not run. */
  #mutationHasFailed(step: Step): boolean {
    return step.fetch.after.length > 0 && new Completion(this).losesRootBefore(step.provided);
  }

  #send(step: Step, objects: JsonObject[], contextMembers: string, then: () => void): void {
    const lacking: JsonObject[] = [];
    const batch = step.entities && this.#batch(step, step.entities, objects, lacking);
    const destination: Destination = { targets: batch?.targets ?? objects, batch };
    const parts = lacking.length > 0 && step.fallbacks?.();
    if (!parts) return this.#call(step, destination, contextMembers, then);
    const sends = parts.map(
      (part): Send =>
        (sent) =>
          this.#send(part, lacking, contextMembers, sent),
    );
    sendAll([(sent) => this.#call(step, destination, contextMembers, sent), ...sends], then);
  }

  #call(step: Step, destination: Destination, contextMembers: string, then: () => void): void {
    const { context, variables, observation } = this.input;
    const { batch } = destination;
    if (destination.targets.length === 0) return then();
    const members = step.variableMembers(variables) + contextMembers;
    const variablesJson = batch
      ? `{"representations":[${batch.representations.join(',')}]${members}}`
      : `{${members.slice(1)}}`;
    const watch = observation.fetchStarted(step.fetch);
    const call = {
      operation: step.fetch.operation,
      variablesJson,
      headers: watch.headers,
      path: step.apolloPath,
    };
    step.subgraph.fetch(call, context).then(
      (reply) => {
        watch.end(reply.errors?.length ? 'errors' : 'ok');
        this.#settle(() => this.tree.add(step, reply, destination), then);
      },
      (error: unknown) => {
        watch.end(outcomeOf(error, context));
        const problem = problemOfRejection(error, step.fetch.subgraph, this.input.dev);
        this.#settle(() => this.tree.fail(step, destination.targets, problem), then);
      },
    );
  }

  /** Objects that the step's fallbacks may still serve go into `lacking`. */
  #batch(step: Step, batcher: Batcher, objects: JsonObject[], lacking: JsonObject[]): Batch {
    const batch = new Batch(batcher);
    for (const object of objects) {
      const representation = batch.add(object);
      if (typeof representation === 'string') continue;
      if (step.fallbacks) lacking.push(object);
      else if (representation) this.#inputFailed(step, [object], representation);
    }
    return batch;
  }

  #inputFailed(
    step: Step,
    objects: readonly JsonObject[],
    { problems: [cause] }: Failure,
    sent?: Step,
  ): void {
    if (cause) this.tree.fail(step, objects, cause.problem, sent);
  }

  #settle(merge: () => void, then: () => void): void {
    if (this.#crashed) return;
    try {
      merge();
      then();
    } catch (error) {
      this.#crashed = true;
      this.listener.crashed(error);
    }
  }

  #stepDone(step: Step): void {
    const waiting = this.#waiting;
    waiting[step.fetch.id] = -1;
    if (--this.#unfinished === 0) return this.#finish();
    for (const next of step.next) {
      const left = (waiting[next.fetch.id] ?? 0) - 1;
      waiting[next.fetch.id] = left;
      if (left === 0) this.#begin(next);
    }
    if (this.#unfinished > 0 && this.listener.progress) {
      this.#markUnreachable();
      this.listener.progress();
    }
  }

  #finish(): void {
    this.#markUnreachable();
    this.listener.done();
  }

  #markUnreachable(): void {
    for (const { path, key, types, message } of this.input.plan.plan.unreachable) {
      const failure = Failure.of({ message, extensions: { code: 'INTERNAL_SERVER_ERROR' } });
      for (const object of compileFinder(path)(this.tree.root)) {
        if (!isOneOf(object, types) || Object.hasOwn(object, key)) continue;
        object[key] = failure;
        this.tree.troubled = true;
      }
    }
  }
}

/** Runs a plan to its end. */
export function runPlan(input: RunInput, event?: SubgraphReply): Promise<Run> {
  return new Promise((resolve, reject) => {
    const run: Run = new Run(input, { done: () => resolve(run), crashed: reject });
    run.start(event);
  });
}

type Send = (sent: () => void) => void;

function sendAll(sends: readonly Send[], then: () => void): void {
  let open = sends.length + 1;
  const sent = (): void => void (--open === 0 && then());
  for (const send of sends) send(sent);
  sent();
}

function outcomeOf(error: unknown, context: RequestContext): FetchOutcome {
  if (context.cancellation.cancelled) return 'cancelled';
  return error instanceof SubgraphFailure ? error.code : 'errors';
}
