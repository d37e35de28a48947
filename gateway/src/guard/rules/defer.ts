import { GraphQLError, Kind, OperationTypeNode } from 'graphql';
import type { ASTVisitor, DirectiveNode, ValidationContext, ValueNode } from 'graphql';

/** `@defer` may not hold a mutation's or a subscription's root fields, nor be on in a subscription. */
export function deferPlacement(context: ValidationContext): ASTVisitor {
  const schema = context.getSchema();
  const subscriptions = context
    .getDocument()
    .definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION)
    .filter((node) => node.operation === OperationTypeNode.SUBSCRIPTION);
  let ofSubscriptions: ReadonlySet<unknown> | undefined;
  let inSubscription = false;
  const enterDefinition = (node: unknown): void => {
    ofSubscriptions ??= new Set(
      subscriptions.flatMap((root) => [root, ...context.getRecursivelyReferencedFragments(root)]),
    );
    inSubscription = ofSubscriptions.has(node);
  };
  return {
    OperationDefinition: enterDefinition,
    FragmentDefinition: enterDefinition,
    Directive(node) {
      const parent = context.getParentType();
      if (node.name.value !== 'defer' || !parent) return;
      if (parent === schema.getMutationType() || parent === schema.getSubscriptionType()) {
        report(context, node, `@defer cannot be used on the root fields of "${parent.name}".`);
      } else if (inSubscription && !canBeOff(node)) {
        report(context, node, '@defer cannot be used in a subscription, unless its "if" is false.');
      }
    },
  };
}

/** A client finds a deferred part by its label, so each is written out, and once. */
export function deferLabels(context: ValidationContext): ASTVisitor {
  const labels = new Set<string>();
  return {
    Directive(node) {
      const label = node.name.value === 'defer' ? argument(node, 'label') : undefined;
      if (label?.kind === Kind.VARIABLE) {
        report(context, node, 'The label of @defer must be a string, not a variable.');
      } else if (label?.kind === Kind.STRING) {
        if (labels.has(label.value)) {
          report(context, node, `The label "${label.value}" is used by more than one @defer.`);
        }
        labels.add(label.value);
      }
    },
  };
}

function canBeOff(defer: DirectiveNode): boolean {
  const condition = argument(defer, 'if');
  return condition?.kind === Kind.BOOLEAN ? !condition.value : condition?.kind === Kind.VARIABLE;
}

function argument(directive: DirectiveNode, name: string): ValueNode | undefined {
  return directive.arguments?.find((node) => node.name.value === name)?.value;
}

function report(context: ValidationContext, node: DirectiveNode, message: string): void {
  context.reportError(new GraphQLError(message, { nodes: node }));
}
