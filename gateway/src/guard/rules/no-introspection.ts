import { GraphQLError, type ASTVisitor, type ValidationContext } from 'graphql';

/** One error for each entry point, with the extension that Apollo Server gives it. */
export function noIntrospection(context: ValidationContext): ASTVisitor {
  return {
    Field(node) {
      if (node.name.value !== '__schema' && node.name.value !== '__type') return;
      const message = `Introspection is turned off, so "${node.name.value}" cannot be queried.`;
      const extensions = { validationErrorCode: 'INTROSPECTION_DISABLED' };
      context.reportError(new GraphQLError(message, { nodes: node, extensions }));
    },
  };
}
