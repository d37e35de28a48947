import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UserError } from '../core/errors.js';
import { expand } from './expand.js';
import { configSchema, type Config } from './schema.js';
import { readTextFile } from './text-file.js';
import { pathText, valueAt } from './tree.js';
import { validate } from './validate.js';
import { YamlFile, type KeyPath } from './yaml-file.js';

const defaultFile = 'weft.yaml';

/** Keyed by `config.subgraphs`, so that a shallow copy of a config still knows its file. */
const files = new WeakMap<Config['subgraphs'], YamlFile>();

/** With no `path`: ./weft.yaml where that exists, else the defaults. */
export async function loadConfig(path: string | undefined): Promise<Config> {
  if (path === undefined && !existsSync(defaultFile)) return parseConfig({});
  const name = path ?? defaultFile;
  const file = new YamlFile(name, await readTextFile(name));
  const config = validate(configSchema, await expand(file, readTextFile), file);
  files.set(config.subgraphs, file);
  return withAbsolutePaths(config, dirname(name));
}

/** Takes a config written in code. Nothing expands, and paths start at the working folder. */
export function parseConfig(input: unknown): Config {
  return withAbsolutePaths(validate(configSchema, input), '.');
}

/** In an embedded gateway, these are the business of the app's own server. */
export const serverOnlyKeys: readonly string[] = [
  'introspection',
  'console',
  'examples',
  'cors',
  'admin',
  'supergraph',
  'limits.bodyBytes',
  'limits.streamsPerConnection',
  'limits.clientTimeout',
  'limits.rate',
  'trustedProxies',
  'trustedDocuments',
  'live',
];

export function parseEmbeddedConfig(input: unknown): Config {
  const refused = serverOnlyKeys.filter((key) => valueAt(input, key.split('.')) != null);
  if (refused.length === 0) return parseConfig(input);
  throw new UserError(
    `config: only Weft's own server honours ${refused.join(', ')}. ` +
      'Set that on your own server, or use serve().',
  );
}

/** "weft.yaml:12", for a mistake that shows only once the supergraph is known. */
export function placeOf(config: Config, path: KeyPath): string {
  return files.get(config.subgraphs)?.placeOf(path) ?? pathText(['config', ...path]);
}

function withAbsolutePaths(config: Config, folder: string): Config {
  const { supergraph, trustedDocuments, usage } = config;
  supergraph.lastGood = resolve(folder, supergraph.lastGood);
  if (trustedDocuments) trustedDocuments.manifest = resolve(folder, trustedDocuments.manifest);
  if (usage.file) usage.file = resolve(folder, usage.file);
  if (config.examples) config.examples = resolve(folder, config.examples);
  return config;
}
