import { isEnumType, isListType, isNonNullType, isSpecifiedScalarType } from 'graphql';
import { GraphQLID, isScalarType } from 'graphql';
import type { GraphQLFormattedError, GraphQLNamedType, GraphQLOutputType } from 'graphql';
import { ExactNumber, getOwn, setOwn, type JsonObject } from '../core/json.js';
import { fieldsOf, type Selection } from '../core/selection.js';
import { Failure, isTreeObject } from './failure.js';
import type { PathSegment, PlacedProblem, Problem } from './failure.js';
import { introspect } from './introspect.js';
import type { Provided } from './provided.js';
import type { RunInput } from './run.js';
import type { FieldShape, ObjectShape, Shape } from './shape.js';
import type { WorkingTree } from './working-tree.js';

/** A deferred fragment, at one position of the response. */
export interface DeferredPart {
  readonly label: string | undefined;
  readonly path: readonly PathSegment[];
  readonly shape: Shape;
  readonly object: JsonObject;
}

/** A null whose error has been reported. It climbs until a nullable position takes it. */
const nulled = Symbol('nulled');

/**
 * Builds the client's result from the working tree: coerces values, reports each error at its
 * position, and propagates nulls.
 */
export class Completion {
  readonly errors: GraphQLFormattedError[] = [];
  /** The deferred fragments that were met, but for those beneath a null. */
  readonly deferred: DeferredPart[] = [];
  #path: PathSegment[] = [];

  constructor(private readonly run: { readonly input: RunInput; readonly tree: WorkingTree }) {}

  complete({ shape, object, path }: Omit<DeferredPart, 'label'>): JsonObject | null {
    this.#path = [...path];
    const data = this.#object(shape, object);
    return data === nulled ? null : data;
  }

  /** Whether a root field that comes before all of `keys` has made the whole of `data` null. */
  losesRootBefore(keys: Provided): boolean {
    const root = this.run.input.plan.shape.forType(undefined);
    if (!root) return false;
    const fields = root.fields.slice(
      0,
      root.fields.findIndex(({ key }) => keys.has(key)),
    );
    return this.#fields({ ...root, fields }, this.run.tree.root) === nulled;
  }

  #object(shape: Shape, object: JsonObject): JsonObject | typeof nulled {
    const objectShape = shape.forType(object.__typename);
    if (!objectShape) {
      return this.#bad(`The subgraph gave no type that "${shape.type.name}" can have here.`);
    }
    this.#reportRemarks(shape, object);
    const deferredBefore = this.deferred.length;
    for (const { label, shape } of objectShape.deferred) {
      this.deferred.push({ label, shape, object, path: [...this.#path] });
    }
    const result = this.#fields(objectShape, object);
    if (result === nulled) this.deferred.length = deferredBefore;
    return result;
  }

  /**
   * Fields with an error or a value of their own go first. If one of them nulls the object, those
   * that are merely missing add no second error.
   */
  #fields({ fields, typeName }: ObjectShape, object: JsonObject): JsonObject | typeof nulled {
    const result: JsonObject = {};
    let missing: FieldShape[] | undefined;
    let lost = false;
    for (const field of fields) {
      const value = getOwn(object, field.key);
      if (field.source === 'subgraph' && isMerelyMissing(value, field.type)) {
        (missing ??= []).push(field);
        setOwn(result, field.responseKey, null);
      } else {
        const completed = this.#field(field, value, typeName);
        if (completed === nulled) lost = true;
        else setOwn(result, field.responseKey, completed);
      }
    }
    for (const field of missing ?? []) {
      lost ||= this.#field(field, getOwn(object, field.key), typeName) === nulled;
    }
    return lost ? nulled : result;
  }

  #field(field: FieldShape, value: unknown, typeName: string): unknown {
    const { plan, variables } = this.run.input;
    if (field.source === 'typename') return typeName;
    if (field.source === 'introspection') return introspect(plan.operation, field.nodes, variables);
    this.#path.push(field.responseKey);
    const owner = { field, typeName };
    const completed = this.#value(field.type, field.source === 'denied' ? denied : value, owner);
    this.#path.pop();
    return completed;
  }

  #value(type: GraphQLOutputType, value: unknown, owner: Owner): unknown {
    const required = isNonNullType(type);
    const inner = required ? type.ofType : type;
    const { shape } = owner.field;
    let completed: unknown;
    if (value instanceof Failure) completed = this.#report(value.problems, shape);
    else if (value == null) {
      const message = `Cannot return null for non-nullable field ${coordinate(owner)}.`;
      completed = required ? this.#bad(message) : null;
    } else if (isListType(inner)) completed = this.#list(inner.ofType, value, owner);
    else if (!shape) completed = coerce(inner, value) ?? this.#misfit(owner);
    else completed = isTreeObject(value) ? this.#object(shape, value) : this.#misfit(owner);
    return completed === nulled && !required ? null : completed;
  }

  #list(itemType: GraphQLOutputType, value: unknown, owner: Owner): unknown {
    if (!Array.isArray(value)) return this.#misfit(owner);
    const deferredBefore = this.deferred.length;
    const items = value.map((item, index) => {
      this.#path.push(index);
      const completed = this.#value(itemType, item, owner);
      this.#path.pop();
      return completed;
    });
    if (!items.includes(nulled)) return items;
    this.deferred.length = deferredBefore;
    return nulled;
  }

  /** The value is not quoted: it may be one that clients must not learn of. */
  #misfit(owner: Owner): typeof nulled {
    const field = `${coordinate(owner)}, which has type ${String(owner.field.type)}`;
    return this.#bad(`The subgraph gave a value that does not fit ${field}.`);
  }

  #bad(message: string): typeof nulled {
    const problem = { message, extensions: { code: 'SUBGRAPH_BAD_RESPONSE' } };
    return this.#report([{ problem, below: [] }], undefined);
  }

  #reportRemarks(shape: Shape, object: JsonObject): void {
    const remarks = this.run.tree.remarks?.get(object);
    if (remarks) this.#report(remarks, shape);
  }

  #report(problems: readonly PlacedProblem[], shape: Shape | undefined): typeof nulled {
    for (const { problem, below } of problems) {
      const path = [...this.#path, ...clientPath(below, shape?.selections ?? [])];
      const { message, extensions } = problem;
      this.errors.push(path.length > 0 ? { message, path, extensions } : problem);
    }
    return nulled;
  }
}

interface Owner {
  readonly field: FieldShape;
  readonly typeName: string;
}

const unauthorized: Problem = {
  message: 'Unauthorized field or type',
  extensions: { code: 'UNAUTHORIZED_FIELD_OR_TYPE' },
};
const denied = Failure.of(unauthorized);

function coordinate({ field, typeName }: Owner): string {
  return `${typeName}.${field.name}`;
}

function isMerelyMissing(value: unknown, type: GraphQLOutputType): boolean {
  return value instanceof Failure ? value.collateral : value == null && isNonNullType(type);
}

/** Undefined where the value does not fit. */
function coerce(type: GraphQLNamedType, value: unknown): unknown {
  if (isEnumType(type)) return typeof value === 'string' ? type.getValue(value)?.name : undefined;
  if (!isScalarType(type) || !isSpecifiedScalarType(type)) return value;
  try {
    if (!(value instanceof ExactNumber)) return type.serialize(value);
    return type === GraphQLID ? value.text : type.serialize(Number(value.text));
  } catch {
    return undefined;
  }
}

/** A path of working keys in the client's aliases. It ends where the client's selection does. */
function clientPath(path: readonly PathSegment[], selections: readonly Selection[]): PathSegment[] {
  const translated: PathSegment[] = [];
  for (const step of path) {
    if (typeof step === 'number') translated.push(step);
    else {
      const fields = fieldsOf(selections).filter(({ key, denied }) => key === step && !denied);
      const node = fields[0]?.node;
      if (!node) break;
      translated.push((node.alias ?? node.name).value);
      selections = fields.flatMap((field) => field.selections ?? []);
    }
  }
  return translated;
}
