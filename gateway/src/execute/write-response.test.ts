import { buildSchema, parse } from 'graphql';
import { expect, test } from 'vitest';
import { select } from '../plan/selection.js';
import { operationIn } from '../request/operations.js';
import { rootShape } from './compile.js';
import { responseWriter, writerSource } from './write-response.js';

const schema = buildSchema(`
  type Query { posts: [Post!], find: Found }
  type Post { title: String!, likes: Int, state: State }
  type Tag { name: String }
  union Found = Post | Tag
  enum State { DRAFT, PUBLISHED }
`);

function shapeOf(query) {
  const operation = operationIn({ apiSchema: schema, fullSchema: schema }, parse(query), undefined);
  return rootShape(operation, select(operation, { variables: {}, incremental: false }));
}

const write = (query, tree) => responseWriter(shapeOf(query))(tree)?.toString();

test('generates a function for each object and each list', () => {
  const shape = shapeOf('{ posts { __typename heading: title likes } }');
  expect(writerSource(shape.forType(undefined)).source).toMatchInlineSnapshot(`
    "function object0(object) {
      let v;
      out.ascii("{\\"__typename\\":");
      out.ascii("\\"Post\\"");
      out.ascii(",\\"heading\\":");
      v = object["_0_title"];
      if (typeof v === "string") out.string(v); else return false;
      out.ascii(",\\"likes\\":");
      v = object["likes"];
      if (v == null) out.ascii("null"); else if (typeof v === "number" && (v | 0) === v) out.ascii("" + v); else return false;
      out.ascii("}");
      return true;
    }
    function list1(list) {
      out.ascii("[");
      for (let i = 0; i < list.length; i++) {
        if (i > 0) out.ascii(",");
        const v = list[i];
        if (!isObject(v) || !object0(v)) return false;
      }
      out.ascii("]");
      return true;
    }
    function object2(object) {
      let v;
      out.ascii("{\\"posts\\":");
      v = object["posts"];
      if (v == null) out.ascii("null"); else if (!Array.isArray(v) || !list1(v)) return false;
      out.ascii("}");
      return true;
    }
    return object2;"
  `);
});

test("writes what was asked for, in the query's order, and by each object's type", () => {
  const query = '{ find { ... on Tag { name } ... on Post { state title likes } } }';
  const post = { __typename: 'Post', id: 'a key', title: 'A "b"', state: 'DRAFT' };
  expect(write(query, { find: post })).toBe(
    '{"data":{"find":{"state":"DRAFT","title":"A \\"b\\"","likes":null}}}',
  );
  expect(write(query, { find: { __typename: 'Tag', name: 'c' } })).toBe(
    '{"data":{"find":{"name":"c"}}}',
  );
});

test.each([
  ['a null where none may be', [{ title: null }]],
  ['a null item', [null]],
  ['a string for a list', 'posts'],
  ['a fraction for an Int', [{ title: '', likes: 1.5 }]],
  ['an Int above 32 bits', [{ title: '', likes: 2 ** 31 }]],
  ['an unknown enum value', [{ title: '', state: 'HIDDEN' }]],
])('leaves %s to the interpreter', (_, posts) => {
  expect(write('{ posts { title likes state } }', { posts })).toBeUndefined();
});
