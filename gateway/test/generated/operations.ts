// Makes random valid operations, and makes a failing one smaller.
import {
  doTypesOverlap,
  getNamedType,
  isCompositeType,
  isInterfaceType,
  isUnionType,
  Kind,
} from 'graphql';
import { OverlappingFieldsCanBeMergedRule, parse, print, validate, visit } from 'graphql';

/** Keys, required fields, what objects inherit, and the names that Weft and Apollo make up. */
const aliases = `id sku code email maker name weight price size currency owner title a b
  __proto__ constructor toString _entities _0_id _1_name _required0_price id__alias_0`.split(/\s+/);

const variables = {
  yes: { type: 'Boolean!', values: [true] },
  no: { type: 'Boolean = false', values: [undefined, false] },
  maybe: { type: 'Boolean = true', values: [undefined, true, false] },
  representations: { type: 'String', values: [undefined, null, 'USD', 'a "b" \\ \n'] },
  text: { type: 'String = "cm"', values: [undefined, null, 'EUR'] },
  n: { type: 'Int', values: [undefined, null, 2] },
};
const conditions = ['true', 'false', '$yes', '$no', '$maybe'];
const argumentValues = {
  String: [
    '"USD"',
    '"EUR"',
    '"cm"',
    'null',
    '"q\\"\\\\\\n"',
    '"""\n  a\n   "b\n"""',
    '$representations',
    '$text',
  ],
  Int: ['0', '3', 'null', '$n'],
  '[Int]': ['[]', '1', '[1, $n]'],
};

class Writer {
  fragments = [];
  budget;

  constructor(
    readonly schema,
    readonly random,
  ) {
    this.budget = 4 + random.below(22);
  }

  set(type, depth) {
    const count = 1 + this.random.below(depth === 0 ? 2 : 4);
    return `{ ${Array.from({ length: count }, () => this.selection(type, depth)).join(' ')} }`;
  }

  selection(type, depth) {
    const percent = isUnionType(type) ? 90 : isInterfaceType(type) ? 45 : 18;
    const asFragment = this.budget > 0 && this.random.chance(percent);
    this.budget--;
    return asFragment ? this.fragment(type, depth) : this.field(type, depth);
  }

  field(type, depth) {
    const { random } = this;
    const alias = random.chance(25) ? `${random.pick(aliases)}: ` : '';
    const fields = Object.values(type.getFields?.() ?? {}).filter(
      (field) =>
        depth === 0 || (this.budget > 0 && depth < 5) || !isCompositeType(getNamedType(field.type)),
    );
    if (fields.length === 0 || random.chance(6)) return `${alias}__typename${this.conditions()}`;
    const field = random.pick(fields);
    const args = field.args
      .filter(() => random.chance(55))
      .map(({ name, type }) => `${name}: ${random.pick(argumentValues[String(type)])}`);
    const named = getNamedType(field.type);
    const head = `${alias}${field.name}${args.length ? `(${args.join(', ')})` : ''}`;
    return `${head}${this.conditions()} ${isCompositeType(named) ? this.set(named, depth + 1) : ''}`;
  }

  fragment(type, depth) {
    const { random, schema } = this;
    const overlaps = (other) => isCompositeType(other) && doTypesOverlap(schema, type, other);
    const deferred = random.chance(25) && type !== schema.getMutationType();
    const directives = `${this.conditions()}${deferred ? this.defer() : ''}`;
    const reusable = this.fragments.filter(({ on }) => overlaps(on));
    if (reusable.length > 0 && random.chance(30))
      return `...${random.pick(reusable).name}${directives}`;
    if (random.chance(15)) return `...${directives} ${this.set(type, depth)}`;
    const on = random.pick(Object.values(schema.getTypeMap()).filter(overlaps));
    const body = this.set(on, depth);
    if (random.chance(70)) return `... on ${on}${directives} ${body}`;
    const name = `F${this.fragments.length}`;
    this.fragments.push({ name, on, text: `fragment ${name} on ${on} ${body}` });
    return `...${name}${directives}`;
  }

  conditions() {
    const { chance, pick } = this.random;
    return ['skip', 'include']
      .map((name) => (chance(6) ? ` @${name}(if: ${pick(conditions)})` : ''))
      .join('');
  }

  defer() {
    return this.random.chance(25) ? ` @defer(if: ${this.random.pick(conditions)})` : ' @defer';
  }
}

export function generateOperation(schema, random) {
  for (;;) {
    const writer = new Writer(schema, random);
    const kind = random.chance(12) ? 'mutation' : 'query';
    const body = writer.set(schema.getRootType(kind), 0);
    const declared = Object.entries(variables).map(([name, { type }]) => `$${name}: ${type}`);
    const fragments = writer.fragments.map(({ text }) => text).join('\n');
    const document = withoutUnused(parse(`${kind} Q(${declared}) ${body} ${fragments}`));
    if (validate(schema, document, [OverlappingFieldsCanBeMergedRule]).length > 0) continue;
    const values = Object.entries(variables).map(([name, { values }]) => [
      name,
      random.pick(values),
    ]);
    return {
      document,
      variables: Object.fromEntries(values.filter(([, value]) => value !== undefined)),
    };
  }
}

function withoutUnused(document) {
  const [operation, ...fragments] = document.definitions;
  const used = new Set([operation.selectionSet]);
  const names = new Set();
  for (const node of used) {
    visit(node, {
      Variable: ({ name }) => void names.add(name.value),
      FragmentSpread: ({ name }) =>
        void used.add(fragments.find((other) => other.name.value === name.value)),
    });
  }
  const variableDefinitions = operation.variableDefinitions.filter(({ variable }) =>
    names.has(variable.name.value),
  );
  const definitions = [
    { ...operation, variableDefinitions },
    ...fragments.filter((node) => used.has(node)),
  ];
  return { ...document, definitions };
}

/** Drops selections, aliases, arguments and directives for as long as `stillFails` says so. */
export async function shrink(schema, document, stillFails) {
  for (let target = 0; ; target++) {
    let index = 0;
    const drop = (node, key) => {
      const droppable =
        typeof key === 'number' ? node.kind !== Kind.VARIABLE_DEFINITION : key === 'alias';
      return droppable && !node.kind.endsWith('Definition') && index++ === target
        ? null
        : undefined;
    };
    const smaller = withoutUnused(visit(document, { enter: drop }));
    if (index <= target) return document;
    let valid;
    try {
      valid = validate(schema, parse(print(smaller))).length === 0;
    } catch {
      valid = false;
    }
    if (valid && (await stillFails(smaller))) return shrink(schema, smaller, stillFails);
  }
}
