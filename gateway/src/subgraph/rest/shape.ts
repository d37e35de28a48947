import { getNamedType, getNullableType, isLeafType, isListType, Kind } from 'graphql';
import type { GraphQLOutputType, GraphQLResolveInfo } from 'graphql';
import { ExactNumber, isObject } from '../../core/json.js';
import type { SubgraphSchema } from '../extract.js';
import { valueAt } from '../mapping/mapped-service.js';
import { textOf } from './path-template.js';

/**
 * Fits JSON to a field's type, where graphql-js would read a string as an object with no fields, or
 * round a long id. It reports a returned error at that position.
 */
export function conform(value: unknown, outputType: GraphQLOutputType, keyField?: string): unknown {
  if (value == null) return null;
  const type = getNullableType(outputType);
  if (isListType(type)) {
    if (!Array.isArray(value)) return new Error('Expected a list.');
    return value.map((item) => conform(item, type.ofType, keyField));
  }
  if (isLeafType(type)) {
    const wantsText = type.name === 'ID' || type.name === 'String';
    return wantsText && value instanceof ExactNumber ? value.text : value;
  }
  if (isObject(value)) return value;
  const isKey = keyField !== undefined && textOf(value) !== undefined;
  return isKey ? { [keyField]: value } : new Error('Expected an object.');
}

/**
 * A field that has no action. An entity with a one-field key may be given by that key alone: `owner`
 * as `"owner": 7`, `"ownerId": 7` or `"owner_id": 7`.
 */
export function readProperty(
  parent: unknown,
  { fieldName, returnType }: GraphQLResolveInfo,
  keys: SubgraphSchema['keys'],
): unknown {
  const keyField = soleKeyField(keys, returnType);
  let value = valueAt(parent, [fieldName]);
  if (value === undefined && keyField) {
    const camelCase = fieldName + keyField.charAt(0).toUpperCase() + keyField.slice(1);
    value = valueAt(parent, [camelCase]) ?? valueAt(parent, [`${fieldName}_${keyField}`]);
  }
  return conform(value, returnType, keyField);
}

function soleKeyField(keys: SubgraphSchema['keys'], type: GraphQLOutputType): string | undefined {
  const [field, ...others] = keys.get(getNamedType(type).name)?.[0]?.fields.selections ?? [];
  const isSole = field?.kind === Kind.FIELD && !field.selectionSet && others.length === 0;
  return isSole ? field.name.value : undefined;
}
