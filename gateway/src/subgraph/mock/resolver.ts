import { getNullableType, isCompositeType, isEnumType, isLeafType, isListType } from 'graphql';
import type { GraphQLCompositeType, GraphQLLeafType, GraphQLObjectType } from 'graphql';
import type { GraphQLResolveInfo, GraphQLType } from 'graphql';
import { isObject, stringifyJson, type JsonObject } from '../../core/json.js';
import type { Supergraph } from '../../core/supergraph.js';
import { echoedFields, flattenArguments } from './echo.js';
import type { MockObject, MockObjects, Sequence } from './objects.js';
import { cursorAt, listLength, pageFacts, pageOf, positionOfCursor } from './paging.js';
import { positionsOf, withoutPaging, type Page } from './paging.js';
import type { Sample } from './real-entities.js';
import { mockScalar } from './scalars.js';
import { between, pick, seedOf, shuffle } from './seed.js';
import type { Place } from './text.js';

/** What arguments asked of a field. A connection or a payload passes it on to what it wraps. */
interface Wish {
  readonly page: Page | undefined;
  readonly args: JsonObject;
  /** A mutation or a subscription repeats all that it was given; a query only the keys. */
  readonly echoesAll: boolean;
}

interface Parent extends Pick<MockObject, 'seed' | 'known'> {
  readonly wish?: Wish;
  /** Present on an edge: its node is that item of the connection's list. */
  readonly position?: number;
  /** Present on a connection and its edges, so that `nodes` and `edges` list the same objects. */
  readonly listSeed?: number;
}

interface Slot extends Place, Wish {
  readonly parent: Parent;
}

/** Lists inside lists multiply. */
export const maxListItems = 100_000;
const usualListSize = 3;

/** Answers the fields of one fetch. */
export class MockResolver {
  readonly #samples = new Map<string, Promise<Sample>>();
  #listItems = 0;

  constructor(
    private readonly supergraph: Supergraph,
    private readonly objects: MockObjects,
    private readonly takeSample: (typeName: string) => Promise<Sample>,
  ) {}

  get overflowed(): boolean {
    return this.#listItems > maxListItems;
  }

  resolve(parent: Parent, args: JsonObject, info: GraphQLResolveInfo): unknown {
    const { fieldName, returnType } = info;
    if (fieldName === '_entities') return this.#entities(args.representations, info);
    if (Object.hasOwn(parent.known, fieldName))
      return this.#given(returnType, parent.known[fieldName]);
    const isRoot = info.path.prev === undefined;
    return this.#value(returnType, {
      parent,
      typeName: info.parentType.name,
      fieldName,
      objectSeed: parent.seed,
      seed: seedOf(parent.seed, fieldName, stringifyJson(withoutPaging(args))),
      page: pageOf(args) ?? parent.wish?.page,
      args: { ...parent.wish?.args, ...flattenArguments(args) },
      echoesAll: isRoot ? info.operation.operation !== 'query' : !!parent.wish?.echoesAll,
    });
  }

  #entities(representations: unknown, { schema }: GraphQLResolveInfo): unknown[] {
    return [representations].flat().map((fields) => {
      const type = isObject(fields) && schema.getType(String(fields.__typename));
      return isCompositeType(type) ? this.#given(type, fields) : null;
    });
  }

  #given(type: GraphQLType, value: unknown): unknown {
    const bare = getNullableType(type);
    if (isListType(bare) && Array.isArray(value)) {
      return value.map((item) => this.#given(bare.ofType, item));
    }
    return isCompositeType(bare) && isObject(value) ? this.objects.withFields(bare, value) : value;
  }

  #value(type: GraphQLType, slot: Slot): unknown {
    const bare = getNullableType(type);
    if (isListType(bare)) return this.#list(getNullableType(bare.ofType), slot);
    if (isLeafType(bare)) return this.#leaf(bare, slot);
    return isCompositeType(bare) ? this.#object(bare, slot) : null;
  }

  #leaf(type: GraphQLLeafType, slot: Slot): unknown {
    if (type.name === 'ID' && slot.echoesAll && slot.args.id != null) return slot.args.id;
    if (!isEnumType(type)) return mockScalar(type, slot);
    const visible = this.supergraph.apiSchema.getType(type.name);
    const names = type.getValues().map(({ name }) => name);
    const allowed = names.filter((name) => !isEnumType(visible) || visible.getValue(name));
    return pick(0, shuffle(slot.seed, allowed, String));
  }

  async #object(type: GraphQLCompositeType, slot: Slot): Promise<Parent & MockObject> {
    const { parent, page, args, echoesAll } = slot;
    const inEdge = slot.fieldName === 'node' && parent.position !== undefined;
    const sequence = await this.#sequence(type, (inEdge && parent.listSeed) || slot.seed);
    const object = this.objects.at(sequence, inEdge ? parent.position : 0);
    const identity = this.objects.identityOf(object.type);
    const echoed = Object.entries(echoedFields(object.type, args));
    const known = Object.fromEntries(
      echoed.filter(([name]) => echoesAll || identity.isKeyField(name)),
    );
    if (identity.serialOf(known) !== undefined) return this.objects.withFields(type, known);
    if (identity.hasKeys) return { ...object, known: { ...object.known, ...known } };
    const isPaged = page !== undefined || /Connection$|PageInfo$/.test(object.type.name);
    const facts = isPaged ? pageFacts(positionsOf(page, usualListSize, positionOfCursor)) : {};
    const wish = { page, args, echoesAll };
    return { ...object, known: { ...facts, ...known }, wish, listSeed: object.seed };
  }

  async #list(itemType: GraphQLType, slot: Slot): Promise<unknown[]> {
    const { parent, page, fieldName, seed } = slot;
    // A payload's list of errors: the mock's mutations succeed.
    if (slot.echoesAll && /errors$/i.test(fieldName)) return [];
    const usualSize = parent.wish ? usualListSize : between(seed, 2, 4);
    if (!isCompositeType(itemType)) {
      const positions = this.#counted(positionsOf(page, usualSize, positionOfCursor));
      const inner = { ...slot, page: undefined };
      return positions.map((at) => this.#value(itemType, { ...inner, seed: seedOf(seed, at) }));
    }
    const listSeed = /^(edges|nodes)$/.test(fieldName) ? (parent.listSeed ?? seed) : seed;
    const sequence = await this.#sequence(itemType, listSeed);
    const named = this.#named(sequence, slot.args);
    if (named) return named;
    const locate = (cursor: unknown): number | undefined =>
      positionOfCursor(cursor) ?? this.#positionOfId(sequence, cursor);
    return this.#counted(positionsOf(page, usualSize, locate)).map(
      (position): Parent & MockObject => {
        const item = this.objects.at(sequence, position);
        if (fieldName !== 'edges') return item;
        return {
          ...item,
          known: { ...item.known, cursor: cursorAt(position) },
          position,
          listSeed,
        };
      },
    );
  }

  /** The objects that an argument such as `ids` names. */
  #named(sequence: Sequence, args: JsonObject): MockObject[] | undefined {
    const identity = this.objects.identityOf(this.objects.at(sequence, 0).type);
    for (const [name, values] of Object.entries(args)) {
      const field = name.replace(/s$/, '');
      if (!Array.isArray(values) || !identity.isKeyField(field)) continue;
      return this.#counted(values).map((key) =>
        this.objects.withFields(sequence.type, { [field]: key }),
      );
    }
    return undefined;
  }

  #positionOfId(sequence: Sequence, id: unknown): number | undefined {
    for (let position = 0; position < listLength && !this.overflowed; position++) {
      this.#listItems++;
      if (String(this.objects.at(sequence, position).known.id) === String(id)) return position;
    }
    return undefined;
  }

  #counted<T>(items: T[]): T[] {
    this.#listItems += items.length;
    return this.overflowed ? [] : items;
  }

  async #sequence(type: GraphQLCompositeType, seed: number): Promise<Sequence> {
    const samples = new Map<GraphQLObjectType, Sample>();
    for (const each of this.objects.possibleTypes(type)) {
      const sample = this.#samples.get(each.name) ?? this.takeSample(each.name);
      this.#samples.set(each.name, sample);
      samples.set(each, await sample);
    }
    return { type, seed, samples };
  }
}
