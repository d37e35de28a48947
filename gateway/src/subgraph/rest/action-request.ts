import { stringifyJson, type JsonObject } from '../../core/json.js';
import { fillPath, textOf } from './path-template.js';
import type { Action } from './read-actions.js';

/** The path and the body of an action's call. Arguments that the path leaves over go in either. */
export function actionRequest(
  { method, template }: Action,
  base: URL,
  values: { readonly args: JsonObject; readonly this: unknown },
): { path: string; body: string | undefined } {
  const inPath = template.flatMap((part) =>
    typeof part !== 'string' && part.source === 'args' && part.path.length === 1 ? part.path : [],
  );
  const others = Object.entries(values.args).filter(([name]) => !inPath.includes(name));
  const hasBody = method !== 'GET' && method !== 'DELETE';
  const path = base.pathname.replace(/\/$/, '') + fillPath(template, values);
  const query = [base.search.slice(1), hasBody ? '' : queryString(others)]
    .filter(Boolean)
    .join('&');
  return {
    path: query ? `${path}${path.includes('?') ? '&' : '?'}${query}` : path,
    body: hasBody ? stringifyJson(Object.fromEntries(others)) : undefined,
  };
}

/** A list repeats its name, an input object goes as JSON, and a null is left out. */
function queryString(args: readonly [string, unknown][]): string {
  const query = new URLSearchParams();
  for (const [name, value] of args) {
    for (const item of [value].flat()) {
      if (item != null) query.append(name, textOf(item) ?? stringifyJson(item));
    }
  }
  return query.toString();
}
