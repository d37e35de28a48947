import * as apollo from '@apollo/gateway';
import { expect, test } from 'vitest';
import * as weft from './index.js';

test("exports Weft's four names, and Apollo's managers and data sources", () => {
  const { WeftGateway, serve, compose, check, ...borrowed } = weft;
  for (const own of [WeftGateway, serve, compose, check]) expect(own).toBeTypeOf('function');
  expect(borrowed).toEqual({
    IntrospectAndCompose: apollo.IntrospectAndCompose,
    LocalCompose: apollo.LocalCompose,
    UplinkSupergraphManager: apollo.UplinkSupergraphManager,
    LocalGraphQLDataSource: apollo.LocalGraphQLDataSource,
    RemoteGraphQLDataSource: apollo.RemoteGraphQLDataSource,
  });
});
