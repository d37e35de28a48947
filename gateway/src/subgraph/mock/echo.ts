import { getNullableType, isLeafType, isListType, type GraphQLType } from 'graphql';
import { isObject, type JsonObject } from '../../core/json.js';
import { canIdentify, hasFields, type TypeWithFields } from './keys.js';

/** Arguments together with the fields of their input objects, as in `createPost(input: {title})`. */
export function flattenArguments(args: JsonObject): JsonObject {
  const inner = Object.values(args).filter(isObject).map(flattenArguments);
  return Object.fromEntries([...inner, args].flatMap((each) => Object.entries(each)));
}

/** The fields of `type` that arguments give: `title` by `title`, `post { id }` by `postId`. */
export function echoedFields(type: TypeWithFields, args: JsonObject): JsonObject {
  const ownId = `${type.name.charAt(0).toLowerCase()}${type.name.slice(1)}Id`;
  const entries = Object.values(type.getFields()).flatMap(({ name, type: fieldType }) => {
    const value = args[name] ?? (name === 'id' ? args[ownId] : undefined);
    if (fits(fieldType, value)) return [[name, value]];
    const target = getNullableType(fieldType);
    const id = args[`${name}Id`];
    return id != null && hasFields(target) && canIdentify(target, 'id') ? [[name, { id }]] : [];
  });
  return Object.fromEntries(entries);
}

function fits(type: GraphQLType, value: unknown): boolean {
  const bare = getNullableType(type);
  if (isListType(bare))
    return Array.isArray(value) && value.every((item) => fits(bare.ofType, item));
  if (value == null || !isLeafType(bare)) return false;
  try {
    bare.serialize(value);
    return true;
  } catch {
    return false;
  }
}
