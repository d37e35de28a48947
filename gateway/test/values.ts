// The values that the pipeline passes around, for tests of one step on its own.
import { printSchema, Supergraph } from '@apollo/federation-internals';
import { getOperationAST, Kind, parse } from 'graphql';
import { Cancellation } from '../src/core/cancellation.js';
import { readSupergraph } from '../src/supergraph/read.js';

export function loadSupergraph(sdl) {
  const apiSdl = printSchema(Supergraph.build(sdl, { supportedFeatures: null }).apiSchema());
  return readSupergraph(sdl, apiSdl, true);
}

export function operationOf(supergraph, text) {
  const document = parse(text);
  const definition = getOperationAST(document);
  const fragments = new Map(
    document.definitions
      .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
      .map((node) => [node.name.value, node]),
  );
  const name = definition.name?.value;
  return { supergraph, kind: definition.operation, name, document, definition, fragments };
}

export function contextOf(overrides = {}) {
  return {
    id: 'request-1',
    headers: {},
    remoteAddress: '127.0.0.1',
    cancellation: new Cancellation(),
    apollo: undefined,
    caller: undefined,
    returnedHeaders: undefined,
    cachePolicy: undefined,
    ...overrides,
  };
}

/** A log that keeps its lines in `lines`. */
export function memoryLog() {
  const lines = [];
  const at = (level) => (fields, message) => void lines.push({ level, message, ...fields });
  return { lines, debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
