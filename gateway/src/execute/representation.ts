import { ExactNumber, isObject, stringifyJson, type JsonObject } from '../core/json.js';
import type { EntityInput, InputField } from '../core/query-plan.js';
import { Failure } from './failure.js';
import { generate, hasType, literal, read } from './generate.js';

/**
 * An object's representation as JSON text; the `Failure` of an input that it needs; or undefined
 * where the fetch is not for its type, or it lacks an input.
 */
export type Representer = (object: JsonObject) => string | Failure | undefined;

export function compileRepresenter(inputs: readonly EntityInput[]): Representer {
  const generator = new Generator();
  const branches = inputs.flatMap(({ types, sendAs, fields }) => {
    const members = generator.members(fields);
    return types.map((type) => {
      const opening = literal(`{"__typename":${literal(sendAs ?? type)}`);
      return `case ${literal(type)}: return ${members}(object, ${opening});`;
    });
  });
  return generate(
    `${generator.functions.join('\n')}
    return (object) => { switch (object.__typename) { ${branches.join('\n')} } };`,
    { Failure, leaf, nested },
  );
}

class Generator {
  readonly functions: string[] = [];
  #names = 0;

  /** Defines a function that adds `fields` of an object to the JSON text begun in `text`. */
  members(fields: readonly InputField[]): string {
    const name = `members${this.#names++}`;
    const lines = fields.map((field) => {
      const value = field.selections ? `nested(v, ${this.members(field.selections)})` : 'leaf(v)';
      const member = `${literal(field.name)}:`;
      return `if (${field.types ? hasType('object', field.types) : 'true'}) {
        v = ${read('object', field.key)};
        if (v === undefined${field.nonNull ? ' || v === null' : ''}) return undefined;
        if (typeof (v = ${value}) !== "string") return v;
        text += (text.length === 1 ? ${literal(member)} : ${literal(`,${member}`)}) + v;
      }`;
    });
    this.functions.push(
      `function ${name}(object, text) { let v;\n${lines.join('\n')}\nreturn text + "}"; }`,
    );
    return name;
  }
}

type Written = ReturnType<Representer>;

const plainText = /^[ !#-[\]-~]*$/;

function leaf(value: unknown): Written {
  if (typeof value === 'string')
    return plainText.test(value) ? `"${value}"` : JSON.stringify(value);
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (value instanceof Failure) return value;
  if (value instanceof ExactNumber) return value.text;
  return Array.isArray(value) ? list(value, leaf) : stringifyJson(value);
}

function nested(value: unknown, members: (object: JsonObject, text: string) => Written): Written {
  if (value === null) return 'null';
  if (value instanceof Failure) return value;
  if (Array.isArray(value)) return list(value, (item) => nested(item, members));
  return isObject(value) ? members(value, '{') : undefined;
}

function list(items: readonly unknown[], write: (item: unknown) => Written): Written {
  const texts: string[] = [];
  for (const item of items) {
    const text = write(item);
    if (typeof text !== 'string') return text;
    texts.push(text);
  }
  return `[${texts.join(',')}]`;
}
