// Plans and runs a client's operation for the console. The request's own `authorization` is the
// admin token, so the client's headers come in `extensions.headers`.
import { validateHeaderName, validateHeaderValue } from 'node:http';
import type { Request, RequestHandler } from 'express';
import type { Headers, RequestContext, RequestParams } from '../../core/context.js';
import { messageOf } from '../../core/errors.js';
import { isObject, stringifyJson } from '../../core/json.js';
import { newContext } from '../../core/new-context.js';
import type { Operation } from '../../core/operation.js';
import { resultOf } from '../../execute/result.js';
import type { RequestObservation } from '../../insight/observer.js';
import { badRequest } from '../../request/params.js';
import { admit, execute, prepare } from '../../request/pipeline.js';
import { asRefusal, refuse } from '../../request/refuse.js';
import type { Runtime } from '../../request/runtime.js';
import type { FetchTiming, PlanReply, RunReply } from './api.js';
import { readRequest } from '../http/read-request.js';

interface Asked {
  readonly params: RequestParams;
  readonly context: RequestContext;
}

/** A plan is made as the user types. It is no call, so it counts in neither usage nor rate. */
const unobserved: RequestObservation = {
  accepted() {},
  fetchStarted: () => ({ headers: undefined, end() {} }),
  end() {},
};

export function planRoute(runtime: Runtime): RequestHandler {
  return async (request, response) => {
    const asked = await readAsked(runtime, request);
    const { params, context } = asked;
    try {
      context.caller = await runtime.parts.identity?.identify(context.headers);
      const client = { ...asked, observation: unobserved, incremental: true };
      const { plan, graph } = await prepare(runtime, client, params.query ?? '');
      graph.release();
      response.json({ plan: plan.plan } satisfies PlanReply);
    } catch (error) {
      response.json({ errors: asRefusal(runtime, error, context).errors } satisfies PlanReply);
    }
  };
}

export function runRoute(runtime: Runtime): RequestHandler {
  return async (request, response) => {
    const asked = await readAsked(runtime, request);
    const { context } = asked;
    response.on('close', () => response.writableFinished || context.cancellation.cancel());
    const reply = await run(runtime, asked);
    const cookies = context.returnedHeaders?.get('set-cookie');
    if (cookies) response.set('set-cookie', cookies);
    response.type('json').send(stringifyJson(reply));
  };
}

/** Takes the same way as a request to /graphql, guards and usage included. */
async function run(runtime: Runtime, { params, context }: Asked): Promise<RunReply> {
  const timings: FetchTiming[] = [];
  const observation = timed(runtime.parts.insight.begin(context), timings);
  try {
    const client = { params, context, observation, incremental: false, checkOperation };
    const prepared = await admit(runtime, client);
    const result = resultOf(await execute(runtime, prepared));
    observation.end(result.errors?.length ?? 0);
    return { status: 200, result, trace: { plan: prepared.plan.plan, timings } };
  } catch (error) {
    const { status, errors } = refuse(runtime, error, { context, observation });
    return { status: status === 'invalid' ? 400 : status, result: { errors } };
  }
}

function checkOperation({ kind }: Operation): void {
  if (kind === 'subscription') throw badRequest('A subscription cannot be timed.');
}

function timed(observation: RequestObservation, timings: FetchTiming[]): RequestObservation {
  let origin: number | undefined;
  return {
    accepted: (operation, variables) => observation.accepted(operation, variables),
    end: (errorCount, refusedWith) => observation.end(errorCount, refusedWith),
    fetchStarted(fetch) {
      const watched = observation.fetchStarted(fetch);
      const start = performance.now();
      const startMs = start - (origin ??= start);
      return {
        headers: watched.headers,
        end(outcome) {
          timings.push({
            fetch: fetch.id,
            startMs,
            durationMs: performance.now() - start,
            outcome,
          });
          watched.end(outcome);
        },
      };
    },
  };
}

async function readAsked(runtime: Runtime, request: Request): Promise<Asked> {
  const params = await readRequest(request, runtime.options.config.limits);
  const own = Object.entries(request.headers).filter(([name]) => name !== 'authorization');
  const headers: Headers = Object.fromEntries([
    ...own,
    ...headerEntries(params.extensions?.headers),
  ]);
  return { params, context: newContext(headers, request.socket.remoteAddress) };
}

function headerEntries(given: unknown): [string, string][] {
  return Object.entries(isObject(given) ? given : {}).map(([name, value]) => {
    try {
      validateHeaderName(name);
      validateHeaderValue(name, String(value));
    } catch (error) {
      throw badRequest(messageOf(error));
    }
    return [name.toLowerCase(), String(value)];
  });
}
