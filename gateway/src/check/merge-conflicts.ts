// A field that becomes non-null harms no reader. But GraphQL refuses an operation that selects it
// beside another type's field of the same name, unless the two have the same shape.
import { isAbstractType, isObjectType } from 'graphql';
import type { GraphQLAbstractType, GraphQLSchema } from 'graphql';
import { elementAt, namesIn } from './coordinates.js';
import type { Difference } from './report.js';

/** The conflicts that a change at `coordinate` brings; none unless a field's shape changed there. */
export function mergeConflicts(
  coordinate: string,
  before: GraphQLSchema,
  after: GraphQLSchema,
): Difference[] {
  const [typeName = '', field, argument] = namesIn(coordinate);
  const type = before.getType(typeName);
  if (!isObjectType(type) || argument !== undefined) return [];
  if (shapeAt(before, coordinate) === shapeAt(after, coordinate)) return [];
  const agrees = (schema: GraphQLSchema, rival: string) =>
    shapeAt(schema, rival) === shapeAt(schema, coordinate);
  const conflictsUnder = (parent: GraphQLAbstractType) =>
    before
      .getPossibleTypes(parent)
      .map(({ name }) => `${name}.${field}`)
      .filter((rival) => agrees(before, rival) && shapeAt(after, rival) && !agrees(after, rival))
      .map((rival): Difference => ({
        coordinate,
        message: `Its type now differs from that of ${rival}, so under ${parent.name} the two need different aliases`,
        // Selected on the interface itself, the field counts as both and meets no conflict.
        severity: elementAt(before, `${parent.name}.${field}`) ? 'dangerous' : 'breaking',
        affects: [coordinate, rival, parent.name],
      }));
  return Object.values(before.getTypeMap())
    .filter(isAbstractType)
    .filter((parent) => before.isSubType(parent, type))
    .flatMap(conflictsUnder);
}

/** A field's type with its name left out: `[T!]` for `[Post!]`. */
function shapeAt(schema: GraphQLSchema, coordinate: string): string | undefined {
  const field = elementAt(schema, coordinate);
  return field && 'type' in field ? String(field.type).replace(/\w+/, 'T') : undefined;
}
