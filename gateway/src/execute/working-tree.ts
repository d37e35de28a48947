import { isObject, type JsonObject } from '../core/json.js';
import type { SubgraphReply } from '../subgraph/subgraph.js';
import type { Batch } from './batch.js';
import { Failure, isTreeObject, type PlacedProblem, type Problem } from './failure.js';
import { failKeys } from './merge.js';
import { pathOf, placeInReply, problemOf } from './place-errors.js';
import { appliesTo, type Provided } from './provided.js';
import type { Step } from './step.js';
import { childrenOf } from './walk.js';

/** The objects that a request answers for. A root fetch has no batch, and one result for all. */
export interface Destination {
  readonly targets: readonly JsonObject[];
  readonly batch: Batch | undefined;
}

/** The replies of one run, merged, with the errors that came with them. */
export class WorkingTree {
  readonly root: JsonObject = {};
  /** False as long as no error has been met. */
  troubled = false;
  /** Errors that cost no value, by the object that their path starts from. */
  remarks: Map<JsonObject, PlacedProblem[]> | undefined;
  /** Errors that belong to no position. */
  readonly unplaced: Problem[] = [];

  constructor(
    private readonly dev: boolean,
    /** Equal entities may share one object, unless their ancestors affect what is added to it. */
    private readonly share: boolean,
  ) {}

  /** Marks all that `step` would have supplied on `targets` as lost, but for what `sent` did supply. */
  fail(step: Step, targets: readonly JsonObject[], problem: Problem, sent?: Step): void {
    this.troubled = true;
    const failure = Failure.of(problem, step.provided);
    for (const target of targets) {
      if (sent) failOmitted(target, step.provided, sent.provided, problem);
      else failKeys(target, failure);
    }
  }

  add(step: Step, reply: SubgraphReply, destination: Destination): void {
    const { targets, batch } = destination;
    const count = batch?.representations.length ?? 1;
    const given = batch ? reply.data?._entities : reply.data && [reply.data];
    const hasErrors = reply.errors !== undefined && reply.errors.length > 0;
    const results: unknown[] =
      given == null && hasErrors ? Array(count).fill(null) : Array.isArray(given) ? given : [];
    if (results.length !== count) return this.fail(step, targets, badReply(step));
    if (step.rename) results.filter(isTreeObject).forEach(step.rename.object);
    const remarks = hasErrors ? this.#placeErrors(step, reply, results) : undefined;

    for (let index = 0; index < targets.length; index++) {
      const target = targets[index];
      const position = batch?.positions[index] ?? 0;
      const result = results[position];
      if (target === undefined || result === null) continue;
      if (result instanceof Failure) failKeys(target, result);
      else if (!isObject(result)) this.fail(step, [target], badReply(step));
      else step.merge(target, this.share ? result : copy(result));
      const remark = remarks?.get(position);
      if (remark) this.#remark(target, remark);
    }
  }

  /** Puts failures into `results`. Returns the errors that cost nothing, by position. */
  #placeErrors(step: Step, reply: SubgraphReply, results: unknown[]): Map<number, PlacedProblem[]> {
    this.troubled = true;
    const byPosition = new Map<number, PlacedProblem[]>();
    const general: Problem[] = [];
    for (const error of reply.errors ?? []) {
      const problem = problemOf(error, step.fetch.subgraph, this.dev);
      const path = step.rename?.path(pathOf(error)) ?? pathOf(error);
      const [first, position, ...below] = step.entities ? path : ['_entities', 0, ...path];
      const located = first === '_entities' && typeof position === 'number' && position in results;
      if (!located || path.length === 0) general.push(problem);
      else if (!byPosition.get(position)?.push({ problem, below })) {
        byPosition.set(position, [{ problem, below }]);
      }
    }

    // With no data at all, the first error is why the results that have none of their own are lost.
    const noData = step.entities ? reply.data?._entities == null : reply.data == null;
    const unexplained = noData && byPosition.size < results.length;
    const cause = unexplained && (general.shift() ?? [...byPosition.values()][0]?.[0]?.problem);
    if (cause) results.fill(Failure.of(cause, step.provided));
    for (const problem of general) this.unplaced.push(problem);

    const remarks = new Map<number, PlacedProblem[]>();
    for (const [position, problems] of byPosition) {
      const result = results[position];
      if (!isTreeObject(result)) results[position] = new Failure(problems, step.provided);
      else {
        const costless = problems.filter((placed) => !placeInReply(result, step.provided, placed));
        if (costless.length > 0) remarks.set(position, costless);
      }
    }
    return remarks;
  }

  #remark(target: JsonObject, problems: readonly PlacedProblem[]): void {
    this.remarks ??= new Map();
    const earlier = this.remarks.get(target) ?? [];
    this.remarks.set(target, [...new Set([...earlier, ...problems])]);
  }
}

function failOmitted(object: JsonObject, whole: Provided, part: Provided, problem: Problem): void {
  for (const [key, wanted] of whole) {
    const supplied = part.get(key);
    if (!supplied || !appliesTo(supplied, object)) {
      failKeys(object, Failure.of(problem, new Map([[key, wanted]])));
    } else if (wanted.children && supplied.children) {
      for (const child of childrenOf(object, { key })) {
        failOmitted(child, wanted.children, supplied.children, problem);
      }
    }
  }
}

function badReply({ fetch: { subgraph } }: Step): Problem {
  return {
    message: `Subgraph "${subgraph}" did not answer for each object that it was asked about.`,
    extensions: { code: 'SUBGRAPH_BAD_RESPONSE', subgraph },
  };
}

function copy(object: JsonObject): JsonObject {
  const copyValue = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(copyValue);
    return isTreeObject(value) ? copy(value) : value;
  };
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, copyValue(value)]));
}
