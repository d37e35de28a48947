import { messageOf, UserError } from '../core/errors.js';
import { pathFrom, type ReadFile } from './text-file.js';
import { mapLeaves, pathText, valueAt } from './tree.js';
import type { KeyPath, YamlFile } from './yaml-file.js';

/** `$${` is an escape; `${` must be closed. */
const reference = /(\$\$\{|\$\{[^}\n]*\}?)/;

/** The file's value, with `${env.X}`, `${env.X:-default}` and `${file.PATH}` filled in. */
export async function expand(file: YamlFile, read: ReadFile): Promise<unknown> {
  const templates = new Map<string, KeyPath>();
  mapLeaves(file.value, (leaf, path) => {
    if (isTemplate(leaf) && !templates.has(leaf)) templates.set(leaf, path);
  });
  const expanded = new Map<unknown, string>();
  const problems: string[] = [];
  for (const [template, path] of templates) {
    try {
      expanded.set(template, await fill(template, (name) => read(pathFrom(file.name, name))));
    } catch (error) {
      problems.push(`${file.placeOf(path)}: ${pathText(path)}: ${messageOf(error)}`);
    }
  }
  if (problems.length > 0) throw new UserError(problems.join('\n'));
  return mapLeaves(file.value, (leaf) => expanded.get(leaf) ?? leaf);
}

export function wasExpanded(file: YamlFile, path: KeyPath): boolean {
  return isTemplate(valueAt(file.value, path));
}

function isTemplate(value: unknown): value is string {
  return typeof value === 'string' && value.includes('${');
}

async function fill(template: string, read: ReadFile): Promise<string> {
  const parts = template
    .split(reference)
    .map((part, index) => (index % 2 === 0 ? part : resolve(part, read)));
  return (await Promise.all(parts)).join('');
}

async function resolve(written: string, read: ReadFile): Promise<string> {
  if (written === '$${') return '${';
  const [, path] = /^\$\{file\.(.+)\}$/.exec(written) ?? [];
  // Editors end a file with a line break that is no part of the secret in it.
  if (path) return (await read(path)).replace(/\n$/, '');
  const [, name, fallback] = /^\$\{env\.([\w.-]+)(?::-(.*))?\}$/.exec(written) ?? [];
  if (!name) {
    throw new UserError(
      'expected ${env.NAME}, ${env.NAME:-default} or ${file.PATH}. For a plain "${", write "$${".',
    );
  }
  const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
  if (fallback !== undefined) return value || fallback;
  if (value === undefined) throw new UserError(`the environment variable ${name} is not set`);
  return value;
}
