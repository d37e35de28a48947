/**
 * The one place where source text becomes code. Generators put the client's and the schema's text
 * into it only through `literal`, which quotes it as JSON, and hand over all else as `bindings`.
 */
export function generate<Generated>(source: string, bindings: Record<string, unknown>): Generated {
  const factory = new Function(...Object.keys(bindings), `"use strict";\n${source}`);
  return factory(...Object.values(bindings));
}

export function literal(text: string): string {
  return JSON.stringify(text);
}

/** Code that reads an own property. Only a key that every object inherits needs the slow way. */
export function read(object: string, key: string): string {
  const access = `${object}[${literal(key)}]`;
  if (!(key in Object.prototype)) return access;
  return `(Object.hasOwn(${object}, ${literal(key)}) ? ${access} : undefined)`;
}

/** Code that tests an object's `__typename`. */
export function hasType(object: string, types: readonly string[]): string {
  const tests = types.map((type) => `${object}.__typename === ${literal(type)}`);
  return `(${tests.join(' || ') || 'false'})`;
}
