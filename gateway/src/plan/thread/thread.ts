import { Worker } from 'node:worker_threads';
import { GraphError, limitExceeded, messageOf, refusal, RequestError } from '../../core/errors.js';
import type { QueryPlan } from '../../core/query-plan.js';
import type { GraphFacts, LoadReply, PlanReply, PlanRequest } from './messages.js';

/** V8's default lets a thread's young generation take 48 MB, and planning is no faster for it. */
const youngGenerationMb = 6;
const heapForPlanningMb = 512;
/** A loaded supergraph takes a few hundred times the size of its text. */
const heapPerSdlByteMb = 1 / 2000;

/** One worker thread, which plans one operation at a time. It holds the process only while busy. */
export class PlannerThread {
  readonly ready: Promise<GraphFacts>;
  /** False once it has been stopped or has died. */
  alive = true;
  readonly #worker: Worker;
  readonly #planningTime: number;
  #fail: ((error: unknown) => void) | undefined;

  constructor(supergraphSdl: string, planningTime: number) {
    this.#planningTime = planningTime;
    this.#worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: supergraphSdl,
      resourceLimits: {
        maxYoungGenerationSizeMb: youngGenerationMb,
        maxOldGenerationSizeMb: heapForPlanningMb + supergraphSdl.length * heapPerSdlByteMb,
      },
    });
    this.#worker.on('error', (error) => this.#end(error));
    this.#worker.on('exit', () => this.#end(new Error('The planner thread ended.')));
    this.ready = this.#nextMessage<LoadReply>().then((reply) => {
      if ('facts' in reply) return reply.facts;
      throw new GraphError(reply.fault);
    });
  }

  /** Call it only when the thread is ready and has no other plan under way. */
  async plan(request: PlanRequest): Promise<QueryPlan> {
    const reply = await this.#ask(request).catch((error: unknown) => {
      throw asRequestError(error);
    });
    if ('plan' in reply) return reply.plan;
    throw 'fault' in reply
      ? planningFailed(reply.fault)
      : new RequestError(reply.errors, reply.status);
  }

  async stop(): Promise<void> {
    this.alive = false;
    await this.#worker.terminate();
  }

  #ask(request: PlanRequest): Promise<PlanReply> {
    const giveUp = () => {
      this.#end(tooHard(`more than ${this.#planningTime} ms`));
      void this.stop();
    };
    // Timers run before messages: after a stall here, a reply that came in time may be waiting.
    let lastCall: NodeJS.Immediate | undefined;
    const timer = setTimeout(() => (lastCall = setImmediate(giveUp)), this.#planningTime);
    this.#worker.postMessage(request);
    return this.#nextMessage<PlanReply>().finally(() => {
      clearTimeout(timer);
      clearImmediate(lastCall);
    });
  }

  #nextMessage<Message>(): Promise<Message> {
    this.#worker.ref();
    return new Promise<Message>((resolve, reject) => {
      this.#fail = reject;
      this.#worker.once('message', resolve);
    }).finally(() => this.#worker.unref());
  }

  #end(error: unknown): void {
    this.alive = false;
    this.#fail?.(error);
  }
}

function tooHard(amount: string): RequestError {
  return limitExceeded('planningTime', `Planning this operation takes ${amount}.`);
}

function asRequestError(error: unknown): RequestError {
  if (error instanceof RequestError) return error;
  const code = error instanceof Error && 'code' in error && error.code;
  return code === 'ERR_WORKER_OUT_OF_MEMORY'
    ? tooHard('too much memory')
    : planningFailed(messageOf(error));
}

/** The planner's own words can name `@inaccessible` fields, so they go in `cause`, for operators. */
export function planningFailed(cause: string): RequestError {
  const message = 'No plan was found that answers this operation from the subgraphs.';
  return Object.assign(refusal('QUERY_PLANNING_FAILED', message, 500), { cause });
}
