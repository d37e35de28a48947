import { expect, test } from 'vitest';
import { folderWith, graphFiles } from './files.js';
import { runWeft } from './gateway.js';
import { shop } from './shop.js';

const schemas = Object.fromEntries(Object.entries(shop).map(([name, { sdl }]) => [name, sdl]));
const page = 'query Page { products { postage seller { name } } }';

function plan(query, ...flags) {
  const { root } = folderWith({ ...graphFiles(schemas), 'query.graphql': query });
  return runWeft(['plan', ...flags, 'query.graphql'], { cwd: root });
}

test('prints each fetch, its subgraph and what it waits for', async () => {
  const { code, stdout } = await plan(page);
  expect(code).toBe(0);
  expect(stdout).toMatchInlineSnapshot(`
    "query Page: 3 fetches

    1. products
       query Page__products__0 {
         products {
           __typename
           sku
           weight
           seller {
             __typename
             id
           }
         }
       }

    2. shipping at products.@, after 1
       query Page__shipping__1($representations: [_Any!]!) {
         _entities(representations: $representations) {
           ... on Product {
             postage
           }
         }
       }

    3. people at products.@.seller, after 1
       query Page__people__2($representations: [_Any!]!) {
         _entities(representations: $representations) {
           ... on Person {
             name
           }
         }
       }
    "
  `);
});

test('prints a plan for each operation as JSON', async () => {
  const { stdout } = await plan(`${page} mutation Greet { greet(id: 1) }`, '--format', 'json');
  const outline = JSON.parse(stdout).plans.map(({ operation, fetches }) => [
    operation,
    fetches.map(({ subgraph }) => subgraph).sort(),
  ]);
  expect(outline).toEqual([
    ['Page', ['people', 'products', 'shipping']],
    ['Greet', ['people']],
  ]);
});

test('draws a diagram', async () => {
  expect((await plan(page, '--format', 'mermaid')).stdout).toMatchInlineSnapshot(`
    "flowchart TD
      plan1(["query Page"])
      plan1_1["1. products"]
      plan1 --> plan1_1
      plan1_2["2. shipping<br>products.@"]
      plan1_1 --> plan1_2
      plan1_3["3. people<br>products.@.seller"]
      plan1_1 --> plan1_3
    "
  `);
});

test.each([
  ['{\n  products { colour }\n}', /query\.graphql:2\b.*colour/],
  ['{ products {', /query\.graphql:1\b.*Syntax Error/],
])('names the line of the mistake in %j', async (query, message) => {
  const { code, stdout, stderr } = await plan(query);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(message);
});
