// weft.schema.json and the table of keys are made from the schema. To write them anew:
// npx vitest run gateway/src/config/reference.test.ts --update
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { serverOnlyKeys } from './load.js';
import { writtenConfig } from './schema.js';
import { builtInSettings } from './subgraph-settings.js';
import { valueAt } from './tree.js';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const jsonSchema = (override?) =>
  z.toJSONSchema(writtenConfig, { io: 'input', target: 'draft-7', override });

/** An editor must not flag `${env.X}` where a number, a duration or a choice belongs. */
function admitExpansion({ jsonSchema: node }) {
  if (node.maximum === Number.MAX_SAFE_INTEGER) delete node.maximum;
  if (!node.type || ['object', 'array'].includes(node.type) || node.anyOf) return;
  if (node.type === 'string' && !node.enum && !node.pattern?.startsWith('^')) return;
  const isRule = ([key]) => key !== 'description' && key !== 'default';
  const rules = Object.fromEntries(Object.entries(node).filter(isRule));
  for (const key of Object.keys(rules)) Reflect.deleteProperty(node, key);
  node.anyOf = [rules, { type: 'string', pattern: '\\$\\{' }];
}

function keysOf(node, path = []) {
  if (node.additionalProperties?.properties)
    return keysOf(node.additionalProperties, [...path, '*']);
  return Object.entries(node.properties ?? {}).flatMap(([name, child]) => [
    { path: [...path, name], node: child, isRequired: node.required?.includes(name) },
    ...keysOf(child, [...path, name]),
  ]);
}

function rowOf({ path, node, isRequired }) {
  const key = path.join('.');
  const value = node.default ?? valueAt({ subgraphDefaults: builtInSettings }, path);
  const shown =
    node.properties || value === undefined ? '' : JSON.stringify(value).replace(/"/g, '');
  const choices = node.enum
    ? `. One of ${node.enum.map((choice) => `\`${choice}\``).join(', ')}`
    : '';
  const name = `\`${key}\`${serverOnlyKeys.includes(key) ? ' †' : ''}`;
  const fallback = isRequired ? 'required' : shown && `\`${shown}\``;
  return `| ${name} | ${fallback} | ${node.description}${choices} |`;
}

test('every key has a description', () => {
  const keys = keysOf(jsonSchema());
  expect(keys.map(({ path }) => path.join('.'))).toContain('subgraphs.*.actions.*.select');
  expect(keys.filter(({ node }) => !node.description)).toEqual([]);
});

test('weft.schema.json is fresh', async () => {
  const text = JSON.stringify({ title: 'weft.yaml', ...jsonSchema(admitExpansion) }, null, 2);
  await expect(`${text}\n`).toMatchFileSnapshot(pathOf('../../weft.schema.json'));
});

test('the table of keys in docs/configuration.md is fresh', async () => {
  const page = pathOf('../../../docs/configuration.md');
  const isOverride = ({ path }) => path[0] === 'subgraphs' && path[2] in builtInSettings;
  const rows = keysOf(jsonSchema()).filter((key) => !isOverride(key));
  const table = ['| Key | Default | Meaning |', '| - | - | - |', ...rows.map(rowOf)].join('\n');
  const [prose, generated] = readFileSync(page, 'utf8').split(/(?=^\| Key +\| Default)/m);
  expect(generated).toBeDefined();
  const options = { ...(await resolveConfig(page)), filepath: page };
  await expect(await format(prose + table, options)).toMatchFileSnapshot(page);
});
