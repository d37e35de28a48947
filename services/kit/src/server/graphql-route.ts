import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import express, { type Router } from 'express';
import type { GraphQLSchema } from 'graphql';
import type { Context, Runtime } from '../context.js';
import { publicError } from './error-replies.js';
import type { Identify } from './identity.js';

/** What both transports need. */
export interface Endpoint {
  schema: GraphQLSchema;
  runtime: Runtime;
  identify: Identify;
}

/** Room for the keys of a large join, beside a client's own variables. */
export const maxBodyBytes = 8 * 1024 * 1024;
export const maxTokens = 100_000;

export async function graphqlRoute({ schema, runtime, identify }: Endpoint): Promise<Router> {
  const apollo = new ApolloServer<Context>({
    schema,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    parseOptions: { maxTokens },
    formatError: (formatted, error) => publicError(formatted, error, runtime.log),
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  const readJson = express.json({ limit: maxBodyBytes });
  return express.Router().all('/graphql', readJson, async (request, response, next) => {
    const viewer = await identify(request.headers.authorization);
    const context = async () => ({ ...runtime, viewer, rowsListed: 0 });
    // Express leaves it undefined for a GET, which Apollo takes for a missing body parser.
    request.body ??= {};
    await expressMiddleware(apollo, { context })(request, response, next);
  });
}
