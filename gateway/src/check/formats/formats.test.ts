import { expect, test } from 'vitest';
import { formats } from './formats.js';

const place = { subgraph: 'posts', file: 'posts/schema.graphql', line: 12 };
const change = { ...place, blocking: false, approved: false, usedBy: [] };
const web = { client: 'web', operation: 'Feed', count: 12 };
const title = { ...change, coordinate: 'Post.title', message: 'Removed', severity: 'breaking' };
const empty = { passed: false, compositionErrors: [], changes: [], notChecked: [], notes: [] };

const changed = {
  ...empty,
  changes: [
    { ...title, blocking: true, usedBy: [web] },
    { ...title, coordinate: 'Query.posts(limit:)', file: 'https://example.com/admin/subgraphs' },
    { ...change, coordinate: 'Post', message: 'It needs @authenticated', severity: 'dangerous' },
    { ...change, coordinate: 'Post.id', message: 'Now [ID]', severity: 'safe', usedBy: [web] },
  ],
  notes: ['A note.'],
};
const related = [{ subgraph: 'likes', file: 'likes.graphql', line: 3 }];
const broken = { ...empty, compositionErrors: [{ ...place, message: '100%\nwrong', related }] };

test.each(['text', 'markdown', 'github'])('%s', (format) => {
  expect(formats[format](changed)).toMatchSnapshot('changes');
  expect(formats[format](broken)).toMatchSnapshot('composition errors');
});

test("a client's name stays text", () => {
  const client = 'x\n::error::\u001b[2J `|<b>@team';
  const report = { ...empty, changes: [{ ...title, usedBy: [{ ...web, client }] }] };
  expect(formats.text(report)).toContain('used by x ::error:: [2J `|<b>@team: Feed');
  expect(formats.github(report).match(/^::/gm)).toHaveLength(1);
  expect(formats.markdown(report)).toContain('| `x ::error:: [2J ??<b>@team`: `Feed`');
});

test('a long list of users is cut short', () => {
  const report = { ...empty, changes: [{ ...title, usedBy: Array(13).fill(web) }] };
  expect(formats.text(report).match(/web: Feed/g)).toHaveLength(10);
  expect(formats.text(report)).toContain('used by 3 more');
});
