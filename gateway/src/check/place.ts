import { isInterfaceType, isObjectType } from 'graphql';
import type { Supergraph } from '../core/supergraph.js';
import { locate } from '../supergraph/locate.js';
import { subgraphsOfField, subgraphsOfType } from '../supergraph/ownership.js';
import type { Place } from '../supergraph/problems.js';
import { ancestorsOf, elementAt, namesIn } from './coordinates.js';
import type { Graph } from './graph.js';
import type { CheckPlace } from './report.js';

/** Where a change was made. What was removed is placed at its old line, or else at its parent. */
export function placeOfChange(coordinate: string, base: Graph, proposed: Graph): CheckPlace {
  const edited = (places: Place[]) =>
    places.find(({ subgraph }) => wasEdited(subgraph, base, proposed)) ?? places[0];
  const present = edited(locate(proposed.subgraphs, coordinate));
  if (present) return present;

  const old = edited(locate(base.subgraphs, coordinate));
  const oldOwner = proposed.subgraphs.find(({ name }) => name === old?.subgraph);
  if (old && oldOwner?.file === old.file) return old;

  const owner =
    old?.subgraph ??
    ownerIn(proposed.supergraph, coordinate) ??
    ownerIn(base.supergraph, coordinate);
  const suspects = proposed.subgraphs.filter(({ name }) => owner === undefined || name === owner);
  const parents = ancestorsOf(coordinate).map((ancestor) => locate(suspects, ancestor));
  const [parent, ...rivals] = parents.find((places) => places.length > 0) ?? [];
  if (parent && rivals.length === 0) return parent;
  return old ?? (owner === undefined ? {} : { subgraph: owner });
}

function wasEdited(subgraph: string, base: Graph, proposed: Graph): boolean {
  const sdlIn = ({ subgraphs }: Graph) => subgraphs.find(({ name }) => name === subgraph)?.sdl;
  return sdlIn(base) !== sdlIn(proposed);
}

/** A composed supergraph has lost its files and lines, but still says who serves what. */
function ownerIn(supergraph: Supergraph | undefined, coordinate: string): string | undefined {
  if (!supergraph || !elementAt(supergraph.fullSchema, coordinate)) return undefined;
  const [typeName = '', fieldName = ''] = namesIn(coordinate);
  const type = supergraph.fullSchema.getType(typeName);
  if (!type) return undefined;
  const field = (isObjectType(type) || isInterfaceType(type)) && type.getFields()[fieldName];
  return (field ? subgraphsOfField(supergraph, type, field) : subgraphsOfType(supergraph, type))[0];
}
