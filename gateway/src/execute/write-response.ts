/**
 * The fast way from the working tree to the response's bytes, for a request in which nothing went
 * wrong. It generates a function for each object shape, which checks each value against its type
 * and writes it. On any value that needs more than that, the function gives up and returns false,
 * and `complete.ts` does the whole job.
 *
 * Keys and type names enter the code as JSON-quoted literals only. No value from a request or a
 * reply ever does. The test beside this file shows a sample.
 */
import { isEnumType, isListType, isNonNullType, isObjectType } from 'graphql';
import type { GraphQLNamedType, GraphQLOutputType } from 'graphql';
import { isObject, stringifyJson, type JsonObject } from '../core/json.js';
import { ByteWriter } from './byte-writer.js';
import { generate, literal, read } from './generate.js';
import type { FieldShape, ObjectShape, Shape } from './shape.js';

type ObjectWriter = (object: JsonObject) => boolean;

const out = new ByteWriter();

/** Returns what gives the body of a whole response, or undefined where that needs `complete.ts`. */
export function responseWriter(shape: Shape): (data: JsonObject) => Buffer | undefined {
  const write = shapeWriter(shape);
  return (data) => {
    out.reset();
    out.ascii('{"data":');
    if (!write(data)) return undefined;
    out.ascii('}');
    return out.take();
  };
}

/** Generates the code for a type when the first object of that type turns up. */
function shapeWriter(shape: Shape): ObjectWriter {
  const writers = new Map<ObjectShape, ObjectWriter>();
  const byName = new Map<unknown, ObjectWriter>();
  const writerFor = (typename: unknown): ObjectWriter | undefined => {
    const object = shape.forType(typename);
    if (!object) return undefined;
    const writer = writers.get(object) ?? compile(object);
    writers.set(object, writer);
    byName.set(typename, writer);
    return writer;
  };
  const concrete = isObjectType(shape.type);
  return (object) => {
    const typename = concrete ? undefined : object.__typename;
    return (byName.get(typename) ?? writerFor(typename))?.(object) ?? false;
  };
}

function compile(object: ObjectShape): ObjectWriter {
  const { source, bound } = writerSource(object);
  return generate(source, { out, bound, isObject, stringifyJson });
}

export function writerSource(object: ObjectShape): { source: string; bound: unknown[] } {
  const generator = new Generator();
  const name = generator.object(object);
  return { source: `${generator.functions.join('\n')}\nreturn ${name};`, bound: generator.bound };
}

/** For each built-in scalar: the test that `v` needs no coercion, and the code that writes it. */
const scalars = new Map<string, [test: string, write: string]>([
  ['String', ['typeof v === "string"', 'out.string(v)']],
  ['ID', ['typeof v === "string" || Number.isSafeInteger(v)', 'out.string("" + v)']],
  ['Int', ['typeof v === "number" && (v | 0) === v', 'out.ascii("" + v)']],
  ['Float', ['Number.isFinite(v)', 'out.ascii("" + v)']],
  ['Boolean', ['typeof v === "boolean"', 'out.ascii(v ? "true" : "false")']],
]);

class Generator {
  readonly functions: string[] = [];
  /** Values that the code reaches as `bound[n]`. */
  readonly bound: unknown[] = [];
  #names = 0;

  object({ fields, typeName }: ObjectShape): string {
    const lines = fields.flatMap((field, index) => [
      `out.ascii(${literal(`${index === 0 ? '{' : ','}${literal(field.responseKey)}:`)});`,
      ...this.#field(field, typeName),
    ]);
    const close = `out.ascii(${literal(fields.length === 0 ? '{}' : '}')});`;
    return this.#define('object', ['let v;', ...lines, close]);
  }

  #field(field: FieldShape, typeName: string): string[] {
    if (field.source === 'typename') return [`out.ascii(${literal(literal(typeName))});`];
    if (field.source !== 'subgraph') return ['return false;'];
    return [`v = ${read('object', field.key)};`, this.#value(field.type, field.shape)];
  }

  /** A statement that writes `v`. */
  #value(type: GraphQLOutputType, shape: Shape | undefined): string {
    const inner = isNonNullType(type) ? type.ofType : type;
    const orNull = inner === type ? 'if (v == null) out.ascii("null"); else ' : '';
    if (isListType(inner)) {
      const list = this.#list(inner.ofType, shape);
      return `${orNull}if (!Array.isArray(v) || !${list}(v)) return false;`;
    }
    if (shape) return `${orNull}if (!isObject(v) || !${this.#shape(shape)}(v)) return false;`;
    const [test, write] = this.#leaf(inner);
    return `${orNull}if (${test}) ${write}; else return false;`;
  }

  #leaf(type: GraphQLNamedType): [test: string, write: string] {
    if (!isEnumType(type))
      return scalars.get(type.name) ?? ['v != null', 'out.json(stringifyJson(v))'];
    const values = this.#bind(new Set(type.getValues().map(({ name }) => name)));
    return [`${values}.has(v)`, 'out.string(v)'];
  }

  #list(itemType: GraphQLOutputType, shape: Shape | undefined): string {
    return this.#define('list', [
      'out.ascii("[");',
      'for (let i = 0; i < list.length; i++) {',
      '  if (i > 0) out.ascii(",");',
      '  const v = list[i];',
      `  ${this.#value(itemType, shape)}`,
      '}',
      'out.ascii("]");',
    ]);
  }

  #shape(shape: Shape): string {
    const object = isObjectType(shape.type) ? shape.forType(undefined) : undefined;
    return object ? this.object(object) : this.#bind(shapeWriter(shape));
  }

  #bind(value: unknown): string {
    return `bound[${this.bound.push(value) - 1}]`;
  }

  #define(parameter: string, lines: readonly string[]): string {
    const name = `${parameter}${this.#names++}`;
    const body = [...lines, 'return true;'].map((line) => `  ${line}\n`).join('');
    this.functions.push(`function ${name}(${parameter}) {\n${body}}`);
    return name;
  }
}
