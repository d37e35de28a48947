import { readFileSync, symlinkSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { folderWith } from '../../gateway/test/files.js';
import { blogClient, rootFile, startBlog } from './blog.js';
import { run } from './replicas.js';

const read = (name) => readFileSync(rootFile(name), 'utf8');
const page = read('docs/adding-a-subgraph.md');
const blocks = (language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);

it('adds the subgraph of docs/adding-a-subgraph.md to a running blog', async () => {
  const [schema, mutation, query] = blocks('graphql');
  const folder = folderWith({
    'supergraph.yaml': read('supergraph.yaml').replaceAll('services/', rootFile('services/')),
    'bookmarks/schema.graphql': schema,
    'bookmarks/server.mjs': blocks('js')[0],
  });
  symlinkSync(rootFile('node_modules'), folder.path('node_modules'), 'junction');
  const supergraph = folder.path('supergraph.yaml');
  const blog = await startBlog({ gateway: { supergraph } });
  onTestFinished(blog.close);

  const env = { PORT: '0', USERS_URL: blog.services.users.url };
  const service = run(process.execPath, [folder.path('bookmarks/server.mjs')], { env });
  onTestFinished(() => (service.child.kill('SIGKILL'), service.closed));
  [, process.env.BOOKMARKS_URL] = await service.printed(/Ready at (\S+)\n/);
  folder.write({
    'supergraph.yaml': readFileSync(supergraph) + blocks('yaml')[0].replace(/^(?=.)/gm, '  '),
  });

  await expect.poll(() => blog.error(query)).toMatchObject({ code: 'UNAUTHORIZED_FIELD_OR_TYPE' });
  const direct = blogClient(process.env.BOOKMARKS_URL);
  expect(await direct.error('{ bookmarks { id } }')).toMatchObject({ code: 'UNAUTHENTICATED' });

  const headers = await blog.as(1);
  const { post } = await blog.data('{ post(id: 120) { title commentCount author { name } } }');
  expect(await blog.data(mutation, {}, headers)).toEqual({
    bookmark: { title: post.title, bookmarkCount: 1 },
  });
  expect(await blog.data(query, {}, headers)).toEqual({
    bookmarks: [{ ...post, bookmarkCount: 1 }],
  });
});
