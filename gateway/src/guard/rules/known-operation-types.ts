import { GraphQLError, type ASTVisitor, type ValidationContext } from 'graphql';

/** graphql-js 16 leaves this to execution, and checks no field of such an operation. */
export function knownOperationTypes(context: ValidationContext): ASTVisitor {
  return {
    OperationDefinition(node) {
      if (context.getSchema().getRootType(node.operation)) return;
      const message = `The schema has no ${node.operation} fields.`;
      context.reportError(new GraphQLError(message, { nodes: node }));
    },
  };
}
