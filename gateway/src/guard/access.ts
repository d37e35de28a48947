import { Kind, TypeInfo, visit, visitWithTypeInfo, type ASTNode } from 'graphql';
import type { Caller } from '../core/context.js';
import type { Denial, Operation } from '../core/operation.js';
import type { Supergraph } from '../core/supergraph.js';
import { AccessRules, allows, type Rule } from './access-rules.js';

/** Undefined where the caller may see all that the operation selects. */
export type Access = (caller: Caller | undefined) => Denial | undefined;

const rulesBySupergraph = new WeakMap<Supergraph, AccessRules>();

/** Undefined where the operation selects nothing protected. Call it once for an operation. */
export function accessFor(operation: Operation): Access | undefined {
  const rules = rulesOf(operation.supergraph);
  if (rules.protectsNothing) return undefined;
  const used = rulesUsedBy(operation, rules);
  if (used.length === 0) return undefined;
  return (caller) => {
    let key = '';
    for (const rule of used) key += allows(rule, caller) ? '+' : '-';
    if (!key.includes('-')) return undefined;
    return {
      key,
      denies(parentType, field) {
        const rule = rules.of(parentType, field);
        return rule !== undefined && !allows(rule, caller);
      },
    };
  };
}

function rulesOf(supergraph: Supergraph): AccessRules {
  const rules = rulesBySupergraph.get(supergraph) ?? new AccessRules(supergraph);
  rulesBySupergraph.set(supergraph, rules);
  return rules;
}

function rulesUsedBy(operation: Operation, rules: AccessRules): Rule[] {
  const used = new Set<Rule>();
  // It grows as spreads are met, so the fragments of the document's other operations stay out.
  const definitions = new Set<ASTNode>([operation.definition]);
  const types = new TypeInfo(operation.supergraph.apiSchema);
  const visitor = visitWithTypeInfo(types, {
    [Kind.FIELD](node) {
      const rule = rules.of(types.getParentType()?.name ?? '', node.name.value);
      if (rule) used.add(rule);
    },
    [Kind.FRAGMENT_SPREAD](node) {
      const fragment = operation.fragments.get(node.name.value);
      if (fragment) definitions.add(fragment);
    },
  });
  for (const definition of definitions) visit(definition, visitor);
  return [...used];
}
