import type {
  GatewayExecutionResult,
  GatewayGraphQLRequestContext,
} from '@apollo/server-gateway-interface';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { RequestContext } from '../core/context.js';
import { refusal, type RequestError } from '../core/errors.js';
import { newContext } from '../core/new-context.js';
import type { Operation } from '../core/operation.js';
import { resultOf } from '../execute/result.js';
import { admit, execute } from '../request/pipeline.js';
import { refuse } from '../request/refuse.js';
import type { Runtime } from '../request/runtime.js';

/** Takes a request from Apollo Server, which validated it against `supergraphSdl`. */
export async function executeForApollo(
  runtime: Runtime,
  apollo: GatewayGraphQLRequestContext,
  supergraphSdl: string | undefined,
): Promise<GatewayExecutionResult> {
  const { request, source: query, document } = apollo;
  const context = newContext(Object.fromEntries(request.http?.headers ?? []), undefined, apollo);
  const observation = runtime.parts.insight.begin(context);
  const operationName = request.operationName || undefined;
  try {
    const prepared = await admit(runtime, {
      params: { query, operationName, variables: request.variables, extensions: undefined },
      context,
      observation,
      incremental: false,
      checkOperation: refuseSubscription,
      validated: { supergraphSdl, document },
    });
    const { data, errors } = resultOf(await execute(runtime, prepared));
    passHeaders(context, apollo);
    const { cachePolicy, caller } = context;
    const isPrivate = cachePolicy?.isPrivate || prepared.isProtected || caller !== undefined;
    const scope = isPrivate ? 'PRIVATE' : undefined;
    apollo.overallCachePolicy.restrict({ maxAge: errors ? 0 : cachePolicy?.maxAge, scope });
    observation.end(errors?.length ?? 0);
    return errors ? { data, errors: errors.map(asFieldError) } : { data };
  } catch (error) {
    return { errors: asRefusalErrors(refuse(runtime, error, { context, observation })) };
  }
}

function refuseSubscription({ kind }: Operation): void {
  if (kind !== 'subscription') return;
  throw refusal('BAD_REQUEST', 'Apollo Server cannot carry a subscription. Use weft serve.', 400);
}

/** Apollo's header map is typed for one value, but its integrations pass a list of cookies on. */
function passHeaders(context: RequestContext, { response }: GatewayGraphQLRequestContext): void {
  const headers = response?.http?.headers;
  if (!headers) return;
  headers.set('x-request-id', context.id);
  for (const [name, values] of context.returnedHeaders ?? []) {
    const value = name === 'set-cookie' && values.length > 1 ? values : values.join(', ');
    Reflect.apply(headers.set, headers, [name, value]);
  }
}

/** `serviceName` is what `ApolloGateway` calls the subgraph. Data sources add `originalError`. */
function asFieldError({ message, path, extensions = {} }: GraphQLFormattedError): GraphQLError {
  const named = extensions.subgraph ? { serviceName: extensions.subgraph } : {};
  const { originalError, ...rest } = extensions;
  return originalError instanceof Error
    ? new GraphQLError(message, { path, originalError, extensions: { ...rest, ...named } })
    : new GraphQLError(message, { path, extensions: { ...extensions, ...named } });
}

/** Apollo Server takes the response's status from `extensions.http`, and then removes that. */
function asRefusalErrors({ errors, status, headers }: RequestError): GraphQLError[] {
  const http =
    status === 'invalid' ? {} : { http: { status, headers: new Map(Object.entries(headers)) } };
  return errors.map(
    ({ message, extensions }) =>
      new GraphQLError(message, { extensions: { ...extensions, ...http } }),
  );
}
