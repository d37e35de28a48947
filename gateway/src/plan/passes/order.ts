// The corrections around Apollo's planner, in the order they run. Each file says what it cures.
import type { DocumentNode } from 'graphql';
import type { QueryPlan } from '../../core/query-plan.js';
import type { Plan } from '../convert/drafts.js';
import { linkFetches } from '../convert/link.js';
import type { Graph } from '../graph.js';
import { splitClashingInputs } from './clashing-inputs.js';
import { deferIfPossible } from './defer-if-possible.js';
import { keepExactNumbers } from './exact-numbers.js';
import { addContextFallback } from './failed-context.js';
import { addFallbacks } from './failed-inputs.js';
import { splitInterfaceObjects } from './interface-objects.js';
import { simplifyFragments } from './plain-fragments.js';
import { putResolvableKeysFirst } from './resolvable-keys.js';
import { keepMutationsSerial } from './serial-mutations.js';
import { addTwinFields, restoreTwinFields, type Twins } from './twin-fields.js';
import { joinTypeBranches } from './type-branches.js';
import { findUnreachableFields } from './unreachable-fields.js';

export function correctSupergraph(document: DocumentNode): {
  document: DocumentNode;
  twins: Twins;
} {
  return addTwinFields(putResolvableKeysFirst(document));
}

export function correctedPlan(document: DocumentNode, graph: Graph, plan: Plan): QueryPlan {
  return deferIfPossible(simplifyFragments(document, graph), (operation) => {
    const planned = keepExactNumbers(operation, (exact) => keepMutationsSerial(exact, plan));
    const drafts = joinTypeBranches(planned)
      .flatMap((draft) => splitInterfaceObjects(draft, graph))
      .flatMap((draft) => splitClashingInputs(draft, graph))
      .map((draft) => addFallbacks(draft, graph))
      .map((draft) => restoreTwinFields(draft, graph.twins))
      .map((draft) => addContextFallback(draft, graph));
    return {
      unreachable: findUnreachableFields(operation, drafts, graph),
      fetches: linkFetches(drafts, graph),
    };
  });
}
