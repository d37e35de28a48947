import { LRUCache } from 'lru-cache';
import { RequestError } from '../core/errors.js';
import type { JsonObject } from '../core/json.js';
import type { Denial, Operation } from '../core/operation.js';
import { compilePlan, type CompiledPlan } from '../execute/compile.js';
import type { Observer } from '../insight/observer.js';
import type { Subgraph } from '../subgraph/subgraph.js';
import { planOperation } from './plan-operation.js';
import type { Planner } from './planner.js';
import { Rollout } from './rollout.js';
import { findConditions } from './selection.js';

/** Gives one request its plan; without a promise, where that is cached. */
export type PlanSource = (
  coercedVariables: JsonObject,
  denial: Denial | undefined,
  incremental: boolean,
) => CompiledPlan | Promise<CompiledPlan>;

const capacityBytes = 24 * 2 ** 20;
/** A query that ran out of planning time is refused for this long without another try. */
const refusalTime = 30_000;

/** Roughly what a parsed document holds on to. Comments are tokens too, and `tokenCount` omits them. */
export function documentBytes({ loc }: Operation['document']): number {
  let tokens = 0;
  for (let token = loc?.startToken.next; token; token = token.next) tokens++;
  return 2000 + 2 * (loc?.end ?? 0) + 400 * tokens;
}

/**
 * The compiled plans of one supergraph. An operation has one for each way that its conditions fall,
 * each set of fields denied to its callers, and each stage of a progressive `@override`.
 */
export class PlanCache {
  readonly #plans = new LRUCache<string, CompiledPlan>({ maxSize: capacityBytes });
  /** Plans under way, so that many clients with one new query cause one plan; and refusals. */
  readonly #pending = new Map<string, Promise<CompiledPlan>>();
  readonly #rollout: Rollout;
  #operations = 0;

  constructor(
    private readonly planner: Planner,
    private readonly subgraphs: ReadonlyMap<string, Subgraph>,
    private readonly observer: Pick<Observer, 'planCacheLookup'>,
  ) {
    this.#rollout = new Rollout(planner.overrideLabels);
  }

  /** Call it once for an operation. */
  sourceFor(operation: Operation): PlanSource {
    const id = `${this.#operations++}:`;
    const conditions = findConditions(operation);
    return (variables, denial, incremental) => {
      const labels = this.#rollout.draw();
      let key = id;
      for (const name of conditions.variables) key += conditionKey(variables, name);
      if (incremental && conditions.defers) key += 'd';
      if (denial) key += `:${denial.key}`;
      if (labels.length > 0) key += `%${labels.length}`;
      const known = this.#plans.get(key) ?? this.#pending.get(key);
      this.observer.planCacheLookup(known !== undefined);
      if (known) return known;
      const choices = { variables, denial, incremental };
      const planning = planOperation(this.planner, operation, choices, labels);
      return this.#remember(
        key,
        planning.then((planned) => compilePlan(planned, this.subgraphs)),
      );
    };
  }

  #remember(key: string, making: Promise<CompiledPlan>): Promise<CompiledPlan> {
    const forget = (): boolean => this.#pending.delete(key);
    this.#pending.set(key, making);
    making.then(
      (plan) => {
        this.#plans.set(key, plan, { size: Math.min(planBytes(plan), capacityBytes) });
        forget();
      },
      (error: unknown) =>
        ranOutOfTime(error) ? setTimeout(forget, refusalTime).unref() : forget(),
    );
    return making;
  }
}

function conditionKey(variables: JsonObject, name: string): string {
  const value = variables[name];
  if (value === null) {
    const message = `Variable "$${name}" is a condition, so it must not be null.`;
    throw new RequestError([{ message, extensions: { code: 'BAD_USER_INPUT' } }], 'invalid');
  }
  return value === false ? 'f' : 't';
}

function ranOutOfTime(error: unknown): boolean {
  return error instanceof RequestError && error.errors[0]?.extensions?.limit === 'planningTime';
}

/** A plan keeps its document alive, and its generated code grows with what it fetches. */
function planBytes({ operation, plan }: CompiledPlan): number {
  const fetched = plan.fetches.map((fetch) => 8000 + 30 * fetch.operation.text.length);
  return fetched.reduce((sum, bytes) => sum + bytes, 2 * documentBytes(operation.document));
}
