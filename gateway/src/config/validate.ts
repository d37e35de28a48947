// Checks a value against a schema, and words what is wrong. A value may be a secret, so no message
// repeats one.
import { closest } from 'fastest-levenshtein';
import { z } from 'zod';
import { UserError } from '../core/errors.js';
import { wasExpanded } from './expand.js';
import { mapLeaves, pathText } from './tree.js';
import type { KeyPath, YamlFile } from './yaml-file.js';

type Issue = z.core.$ZodIssue;

/** `file` is where the value was written, if not in code. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, file?: YamlFile): T {
  const knownKeys = new Map<unknown, string[]>();
  const attempt = (input: unknown) =>
    schema.safeParse(input, {
      reportInput: true,
      error: (issue) => {
        if (issue.inst instanceof z.ZodObject) {
          knownKeys.set(issue.input, Object.keys(issue.inst.shape));
        }
        return wording(issue);
      },
    });

  const input = value ?? {};
  let result = attempt(input);
  if (result.error) result = attempt(retyped(input, result.error.issues, file));
  if (result.success) return result.data;

  const place = (path: KeyPath) => file?.placeOf(path) ?? 'config';
  const messages = result.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => {
          const path = [...issue.path, key];
          const nearest = closest(key, knownKeys.get(issue.input) ?? []);
          return `${place(path)}: unknown key "${pathText(path)}". Did you mean "${nearest}"?`;
        })
      : `${place(issue.path)}: ${pathText(issue.path) || 'the top level'}: ${issueText(issue)}`,
  );
  throw new UserError(messages.sort(new Intl.Collator('en', { numeric: true }).compare).join('\n'));
}

function issueText(issue: Issue): string {
  return (issue.code === 'invalid_key' ? issue.issues[0] : undefined)?.message ?? issue.message;
}

const typeNames: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list, such as [a, b]',
  object: 'keys with values',
  record: 'keys with values',
};

function wording(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'needs a value';
  if (issue.code === 'invalid_type') return `expected ${typeNames[issue.expected]}`;
  if (issue.code === 'invalid_value') return `expected one of ${issue.values.join(', ')}`;
  return undefined;
}

/**
 * `${env.X}` gives text where a number may be meant, and YAML a number where text may be. A key
 * with nothing after it counts as not written.
 */
function retyped(value: unknown, issues: readonly Issue[], file?: YamlFile): unknown {
  const expected = new Map(
    issues.flatMap((issue) =>
      issue.code === 'invalid_type' ? [[pathText(issue.path), issue.expected]] : [],
    ),
  );
  return mapLeaves(value, (leaf, path) => {
    if (leaf === null) return undefined;
    if (!file || leaf === undefined) return leaf;
    const type = expected.get(pathText(path));
    if (type === 'string') return file.spellingOf(path) ?? String(leaf);
    if (type === undefined || !wasExpanded(file, path)) return leaf;
    const text = String(leaf).trim().toLowerCase();
    if (type === 'boolean') return text === 'true' || (text === 'false' ? false : leaf);
    return type === 'number' && /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : leaf;
  });
}
