import { expect, test } from 'vitest';
import { embeddedDocuments } from './embedded-documents.js';

const texts = (code) => embeddedDocuments(code).map(({ text }) => text.replace(/\s+/g, ' ').trim());

test.each([
  'gql`{ a }`',
  'graphql`{ a }`',
  'Apollo.gql `{ a }`',
  'graphql(\n  `{ a }`\n)',
  'gql<Data, Record<string, never>>`{ a }`',
  'gql("{ a }")',
  "gql('{\\n a }')",
  'const q = /* GraphQL */ `{ a }`',
  'graphql(/* GraphQL */ `{ a }`)',
  'gql`${fragments.map((f) => { return `${f}`; })} { a }`',
  '// Use the `gql` tag: gql`{ b }`\n/** The `graphql` one. */ gql`{ a }`',
  'gql`type Query { b: Int }`; gql`{ a }`',
])('finds the document in %j', (code) => {
  expect(texts(code)).toEqual(['{ a }']);
});

test('ends a comment at an escaped line break', () => {
  expect(embeddedDocuments('gql("# All\\n{ a }")')).toMatchObject([{ text: '# All\n{ a }' }]);
});

test('finds a template that starts with a #graphql comment', () => {
  expect(texts('const q = `#graphql\n{ a }`; const r = `{ b }`;')).toEqual(['#graphql { a }']);
});

test.each([
  ['{ a(b: ${x}) }', '{ a(b: $__unknown) }'],
  ['{ a(b: "(${x}") ...${name} }', '{ a(b: "($__unknown") ...__unknown }'],
  ['query ${name}($b: Int = ${x}) { a }', 'query ($b: Int = null) { a }'],
  ['{ a(b: "\\` \\\\"") }', '{ a(b: "` \\"") }'],
])('reads %j as %j', (template, text) => {
  expect(embeddedDocuments(`gql\`${template}\``)).toEqual([{ text, line: 1, isComplete: true }]);
});
