import { print } from 'graphql';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from './files.js';
import { runWeft } from './gateway.js';
import { plainSchema, supergraphSdl } from './generated/graph.js';
import { generateOperation } from './generated/operations.js';
import { randomOf } from './generated/random.js';
import { serveArgs, serveProject } from './process.js';
import { federation2 } from './subgraphs.js';

/** Starts `weft serve --mock`, and gives its answers by operation. */
async function answersTo(operations) {
  const { root } = folderWith({
    'supergraph.graphql': supergraphSdl,
    'weft.yaml': { limits: { planningTime: '2m' } },
  });
  const weft = await serveProject({ folder: root }, ['--mock']);
  onTestFinished(weft.close);
  const answers = new Map();
  for (const operation of operations) {
    answers.set(operation, await weft.query(operation.text, operation.variables));
  }
  return answers;
}

test(
  '--mock answers random operations in full, and alike in a new process',
  { timeout: 300_000 },
  async () => {
    const operations = Array.from({ length: 120 }, (_, seed) => {
      const { document, variables } = generateOperation(plainSchema, randomOf(seed));
      return { text: print(document), variables };
      // The generator also defers a mutation's root fields, which is not valid.
    }).filter(({ text }) => !/^mutation.*@defer/s.test(text));
    const before = await answersTo(operations);
    const after = await answersTo(operations.toReversed());
    for (const operation of operations) {
      const answer = before.get(operation);
      expect.soft(answer, operation.text).toEqual({ data: expect.any(Object) });
      expect.soft(JSON.stringify(answer), operation.text).not.toMatch(/[:,[]null/);
      expect
        .soft(JSON.stringify(after.get(operation)), operation.text)
        .toBe(JSON.stringify(answer));
    }
  },
);

test('--mock needs only a schema, with no URL and no settings', async () => {
  const sdl = federation2(`
    type Query { people(first: Int!): People!, payroll: Int @authenticated }
    type People { edges: [Edge!]! }
    type Edge { node: Person! }
    type Person { email: String! }`);
  const { root } = folderWith({ 'supergraph.yaml': { subgraphs: { staff: { schema: { sdl } } } } });
  const args = ['--supergraph', 'supergraph.yaml', '--mock'];
  const weft = await serveProject({ folder: root }, args);
  onTestFinished(weft.close);
  const edge = { node: { email: expect.stringMatching(/^[\w.]+@example\.com$/) } };
  expect(await weft.query('{ people(first: 2) { edges { node { email } } } }')).toEqual({
    data: { people: { edges: [edge, edge] } },
  });
});

test('--mock with an unknown name lists the subgraphs', async () => {
  const { root } = folderWith({ 'supergraph.graphql': supergraphSdl });
  const { code, stderr } = await runWeft([...serveArgs, '--mock', 'peeple'], { cwd: root });
  expect(code).toBe(2);
  expect(stderr).toMatch(/Cannot mock "peeple": the subgraphs are .*people/);
});
