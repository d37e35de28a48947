import type { FetchNode } from '@apollo/query-planner';
import type { ContextVariable, PathStep } from '../../core/query-plan.js';
import { compositeType, type GraphTypes } from '../types.js';

type Source = ContextVariable['sources'][number];

export function contextVariablesOf(node: FetchNode, types: GraphTypes): ContextVariable[] {
  const sources = new Map<string, Source[]>();
  for (const { renameKeyTo: variable, path } of node.contextRewrites ?? []) {
    sources.set(variable, [...(sources.get(variable) ?? []), sourceOf(path, types)]);
  }
  return [...sources].map(([variable, sources]) => ({ variable, sources }));
}

/** Apollo writes `['..', '..', '... on Shop', 'settings', 'currency']`. */
function sourceOf(elements: readonly string[], types: GraphTypes): Source {
  const ancestor: { key: string; types?: readonly string[] } = { key: '' };
  const path: (typeof ancestor & PathStep)[] = [];
  for (const element of elements.filter((element) => element !== '..')) {
    const condition = /^\.\.\. on (\w+)$/.exec(element)?.[1];
    if (condition === undefined) path.push({ key: element });
    else (path.at(-1) ?? ancestor).types = types.typenames(compositeType(types.schema, condition));
  }
  const up = elements.filter((element) => element === '..').length;
  return { up, types: ancestor.types, path };
}
