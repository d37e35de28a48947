import type { FetchNode, PlanNode, ResponsePath, SubscriptionNode } from '@apollo/query-planner';
import { Kind, type OperationDefinitionNode } from 'graphql';
import type { ContextVariable, EntityInput, PathStep } from '../../core/query-plan.js';
import type { Graph } from '../graph.js';
import { contextVariablesOf } from './context.js';
import { entityInputsOf } from './inputs.js';

/** A fetch while the passes can still change it. */
export interface Draft {
  readonly subgraph: string;
  /** Its step in the order that Apollo's planner chose. It reads only what lower stages supply. */
  readonly stage: number;
  /** It has no named fragments. */
  readonly operation: OperationDefinitionNode;
  readonly path: readonly PathStep[];
  readonly entities: readonly EntityInput[] | undefined;
  readonly contextVariables: readonly ContextVariable[];
  /** From each alias that the planner made, to keep `operation` valid, to the key it stands for. */
  readonly aliases: ReadonlyMap<string, string>;
  readonly fallbacks?: readonly Draft[];
  readonly withoutContext?: Draft;
}

export type Plan = (operation: OperationDefinitionNode) => Draft[];

type Node = PlanNode | SubscriptionNode | undefined;

/** The fetches of Apollo's plan tree. */
export function draftsOf(root: Node, graph: Graph): Draft[] {
  const drafts: Draft[] = [];
  const inSequence = (nodes: Node[], stage: number): number =>
    nodes.reduce((next, node) => add(node, next), stage);
  const inParallel = (nodes: Node[], stage: number): number =>
    nodes.reduce((next, node) => Math.max(next, add(node, stage)), stage);

  /** Returns the first stage after `node`. */
  function add(node: Node, stage: number, path: ResponsePath = []): number {
    switch (node?.kind) {
      case undefined:
        return stage;
      case 'Fetch':
        drafts.push(draftOf(node, stage, stepsOf(path, graph), graph));
        return stage + 1;
      case 'Flatten':
        return add(node.node, stage, node.path);
      case 'Sequence':
        return inSequence(node.nodes, stage);
      case 'Parallel':
        return inParallel(node.nodes, stage);
      case 'Subscription':
        return inSequence([node.primary, node.rest], stage);
      case 'Defer': {
        const deferred = node.deferred.map((part) => part.node);
        return inParallel(deferred, add(node.primary.node, stage));
      }
      case 'Condition':
        throw new Error('@skip, @include and @defer(if:) must be resolved before planning.');
    }
  }

  add(root, 0);
  return drafts;
}

function draftOf(node: FetchNode, stage: number, path: PathStep[], graph: Graph): Draft {
  const operation = node.operationDocumentNode?.definitions[0];
  if (operation?.kind !== Kind.OPERATION_DEFINITION) throw new Error('A fetch has no operation.');
  const aliases = (node.outputRewrites ?? []).flatMap((rewrite): [string, string][] =>
    rewrite.kind === 'KeyRenamer' ? [[String(rewrite.path.at(-1)), rewrite.renameKeyTo]] : [],
  );
  return {
    subgraph: node.serviceName,
    stage,
    operation,
    path,
    entities: entityInputsOf(node, graph),
    contextVariables: contextVariablesOf(node, graph.types),
    aliases: new Map(aliases),
  };
}

/** Apollo writes `['', 'shelf', '@|[Book,Film]', 'author']`, where `@` enters a list. */
function stepsOf(path: ResponsePath, { types }: Graph): PathStep[] {
  const steps: PathStep[] = [];
  for (const element of path) {
    const [key = '', condition] = String(element).split('|');
    if (key !== '' && key !== '@') steps.push({ key });
    const last = condition === undefined ? undefined : steps.pop();
    if (last) steps.push({ ...last, types: types.withStandIns(condition?.match(/\w+/g) ?? []) });
  }
  return steps;
}
