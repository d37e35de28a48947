import type { ExplainedFetch, ExplainedPlan } from '../request/explain.js';

export const planFormats = {
  text: (plans: readonly ExplainedPlan[]): string => plans.map(asText).join('\n\n'),
  json: (plans: readonly ExplainedPlan[]): string => JSON.stringify({ plans }, undefined, 2),
  mermaid: (plans: readonly ExplainedPlan[]): string =>
    ['flowchart TD', ...plans.flatMap(asMermaid)].join('\n'),
};

function title({ kind, operation }: ExplainedPlan): string {
  return operation ? `${kind} ${operation}` : kind;
}

function asText(plan: ExplainedPlan): string {
  const { fetches, assumed, unreachable } = plan;
  const count = `${fetches.length} ${fetches.length === 1 ? 'fetch' : 'fetches'}`;
  const conditions = Object.entries(assumed).map(([name, value]) => `$${name}: ${value}`);
  const heading = [`${title(plan)}: ${count}`, ...conditions].join(', ');
  return [heading, ...fetches.map(fetchAsText), ...unreachable].join('\n\n');
}

function fetchAsText({ id, subgraph, after, path, query }: ExplainedFetch): string {
  const place = path.length > 0 ? ` at ${path.join('.')}` : '';
  const waits = after.length > 0 ? `, after ${after.join(' and ')}` : '';
  return `${id}. ${subgraph}${place}${waits}\n${query.replace(/^/gm, '   ')}`;
}

function asMermaid(plan: ExplainedPlan, index: number): string[] {
  const start = `plan${index + 1}`;
  const node = (id: number): string => `${start}_${id}`;
  return [
    `  ${start}(["${escape(title(plan))}"])`,
    ...plan.fetches.flatMap(({ id, subgraph, after, path }) => {
      const label = [`${id}. ${subgraph}`, path.join('.')].filter(Boolean).map(escape);
      const sources = after.length > 0 ? after.map(node) : [start];
      const edges = sources.map((source) => `  ${source} --> ${node(id)}`);
      return [`  ${node(id)}["${label.join('<br>')}"]`, ...edges];
    }),
  ];
}

/** A subgraph's name can be any text. */
function escape(text: string): string {
  return text.replace(/[^\w .@-]/gu, (character) => `#${character.codePointAt(0)};`);
}
