import { getOperationAST, Kind, type DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Config } from '../config/schema.js';
import { refusal } from '../core/errors.js';
import type { JsonObject } from '../core/json.js';
import type { Operation } from '../core/operation.js';
import type { Supergraph } from '../core/supergraph.js';
import { accessFor, type Access } from '../guard/access.js';
import { costGuard } from '../guard/cost.js';
import { checkDocument, readDocument } from '../guard/document.js';
import { documentBytes, type PlanCache, type PlanSource } from '../plan/cache.js';

/** An operation, with all that can be worked out before its variables and its caller are known. */
export interface KnownOperation {
  readonly operation: Operation;
  readonly isLive: boolean;
  readonly access: Access | undefined;
  readonly checkCost: ((coercedVariables: JsonObject) => void) | undefined;
  readonly planFor: PlanSource;
}

interface KnownDocument {
  readonly document: DocumentNode;
  readonly operations: Map<string | undefined, KnownOperation>;
}

const capacityBytes = 16 * 2 ** 20;

/** The documents that have passed the guards under one supergraph, by their text. */
export class Operations {
  readonly #documents = new LRUCache<string, KnownDocument>({
    maxSize: capacityBytes,
    sizeCalculation: ({ document }) => Math.min(documentBytes(document), capacityBytes),
  });

  constructor(
    private readonly supergraph: Supergraph,
    private readonly plans: PlanCache,
    private readonly config: Config,
  ) {}

  /** `validated` is the document of `text`, where Apollo Server has parsed and validated it. */
  find(text: string, name: string | undefined, validated?: DocumentNode): KnownOperation {
    const { document, operations } = this.#documents.get(text) ?? this.#read(text, validated);
    let known = operations.get(name);
    if (!known) operations.set(name, (known = this.#analyse(document, name)));
    return known;
  }

  #read(text: string, validated: DocumentNode | undefined): KnownDocument {
    if (validated) checkDocument(validated, this.config.limits);
    const document = validated ?? readDocument(text, this.supergraph, this.config);
    const known = { document, operations: new Map() };
    this.#documents.set(text, known);
    return known;
  }

  #analyse(document: DocumentNode, name: string | undefined): KnownOperation {
    const operation = operationIn(this.supergraph, document, name);
    const { cost } = this.config.limits;
    return {
      operation,
      isLive: operation.definition.directives?.some((use) => use.name.value === 'live') ?? false,
      access: accessFor(operation),
      checkCost: cost && costGuard(operation, cost),
      planFor: this.plans.sourceFor(operation),
    };
  }
}

export function operationIn(
  supergraph: Supergraph,
  document: DocumentNode,
  name: string | undefined,
): Operation {
  const definition = getOperationAST(document, name);
  if (!definition) {
    const message = name
      ? `Unknown operation named "${name}".`
      : 'Must provide operation name if query contains multiple operations.';
    throw refusal('OPERATION_RESOLUTION_FAILURE', message, 'invalid');
  }
  const fragments = new Map(
    document.definitions
      .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
      .map((node) => [node.name.value, node]),
  );
  const { operation: kind } = definition;
  return { supergraph, kind, name: definition.name?.value, document, definition, fragments };
}
