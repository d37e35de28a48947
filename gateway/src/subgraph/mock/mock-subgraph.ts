import { execute, parse, type DocumentNode } from 'graphql';
import type { RequestContext } from '../../core/context.js';
import { isObject, parseExactJson, stringifyJson } from '../../core/json.js';
import type { SubgraphOperation } from '../../core/query-plan.js';
import type { Supergraph } from '../../core/supergraph.js';
import { uncacheable } from '../cache-control.js';
import { subgraphSchema } from '../extract.js';
import type { Subgraph, SubgraphCall, SubgraphReply } from '../subgraph.js';
import { MockObjects, type MockObject } from './objects.js';
import { RealEntities } from './real-entities.js';
import { maxListItems, MockResolver } from './resolver.js';

const eventInterval = 1000;

/** A subgraph that answers from its schema alone. `real` holds those that are not mocked. */
export async function mockSubgraph(
  supergraph: Supergraph,
  name: string,
  real: ReadonlyMap<string, Subgraph>,
): Promise<Subgraph> {
  const { schema } = await subgraphSchema(supergraph, name);
  const objects = new MockObjects(supergraph, schema);
  const realEntities = new RealEntities(supergraph, name, real);
  const documents = new WeakMap<SubgraphOperation, DocumentNode>();

  async function answer(
    call: SubgraphCall,
    context: RequestContext,
    seed: number,
  ): Promise<SubgraphReply> {
    const document = documents.get(call.operation) ?? parse(call.operation.text);
    documents.set(call.operation, document);
    const variables = parseExactJson(call.variablesJson);
    const resolver = new MockResolver(supergraph, objects, (type) =>
      realEntities.sample(type, context),
    );
    const { data, errors } = await execute({
      schema,
      document,
      variableValues: isObject(variables) ? variables : undefined,
      rootValue: { seed, known: {} },
      fieldResolver: (parent, args, _context, info) => resolver.resolve(parent, args, info),
      typeResolver: (object: MockObject) => object.type.name,
    });
    if (resolver.overflowed) {
      const message = `The mock of ${name} makes at most ${maxListItems} list items in one fetch.`;
      return { data: null, errors: [{ message, extensions: { code: 'BAD_USER_INPUT' } }] };
    }
    // As if it had crossed the wire: the executor changes what it is given.
    const copy = parseExactJson(stringifyJson(data));
    return { data: isObject(copy) ? copy : null, errors: errors?.map((error) => error.toJSON()) };
  }

  return {
    fetch(call, context) {
      context.cachePolicy = uncacheable;
      return answer(call, context, 0);
    },
    subscribe(call, context, sink) {
      let events = 0;
      let open = true;
      const timer = setTimeout(async () => {
        const event = await answer(call, context, events++);
        if (!open) return;
        timer.refresh();
        sink.next(event);
      }, eventInterval);
      return () => {
        open = false;
        clearTimeout(timer);
      };
    },
    credentials: () => '',
  };
}
