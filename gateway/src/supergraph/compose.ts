import { composeServices } from '@apollo/composition';
import { errorCauses } from '@apollo/federation-internals';
import { GraphQLError } from 'graphql';
import { messageOf } from '../core/errors.js';
import { locate } from './locate.js';
import { nameClashes } from './name-clashes.js';
import { parseSubgraphs, placeOfNode, type ParsedSubgraph } from './parsed-subgraph.js';
import { CompositionError, placeIn, placeText, type Place, type Problem } from './problems.js';
import type { Composed, SubgraphSchema } from './source.js';

/** Synchronous, and slow for a large graph. Throws `CompositionError`. */
export function composeSubgraphs(subgraphs: readonly SubgraphSchema[]): Composed {
  const parsed = parseSubgraphs(subgraphs);
  const clashes = nameClashes(parsed);
  if (clashes.length > 0) throw new CompositionError(clashes);
  const result = runComposition(parsed);
  if (result.errors) {
    throw new CompositionError(result.errors.map((error) => problemOf(error, parsed)));
  }
  return {
    supergraphSdl: `${result.supergraphSdl}\n`,
    subgraphs: subgraphs.map(({ name, url, sdl }) => ({ name, url, sdl })),
  };
}

/** Composition returns most errors, but throws some. */
function runComposition(subgraphs: ParsedSubgraph[]): ReturnType<typeof composeServices> {
  try {
    return composeServices(subgraphs);
  } catch (error) {
    const causes = error instanceof Error ? errorCauses(error) : undefined;
    return { errors: causes ?? [new GraphQLError(messageOf(error))] };
  }
}

function problemOf(error: GraphQLError, subgraphs: readonly ParsedSubgraph[]): Problem {
  const marked = (error.nodes ?? []).flatMap((node) => {
    const owner = subgraphs.find(({ name }) => name === node.loc?.source.name);
    return owner ? placeOfNode(owner, node) : [];
  });
  const places = marked.length > 0 ? marked : placesNamedIn(error.message, subgraphs);
  const distinct = new Map(places.map((place) => [placeText(place), place]));
  return { message: error.message, places: [...distinct.values()] };
}

/** For an error with no nodes: the first element that its message quotes, else its subgraph. */
function placesNamedIn(message: string, subgraphs: readonly ParsedSubgraph[]): Place[] {
  const prefixed = subgraphs.filter(({ name }) => message.startsWith(`[${name}]`));
  const quoted = [...message.matchAll(/"(@?\w+(?:\.\w+)?(?:\(\w+:\))?)"/g)];
  const located = quoted
    .map(([, coordinate = '']) => locate(prefixed.length > 0 ? prefixed : subgraphs, coordinate))
    .find((places) => places.length > 0);
  return located ?? prefixed.map((subgraph) => placeIn(subgraph, 1));
}
