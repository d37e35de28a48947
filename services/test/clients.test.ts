// Follows docs/clients.md, with the repository's packages in place of an install.
import { exec } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { folderWith } from '../../gateway/test/files.js';
import { rootFile } from './blog.js';
import { useBlog } from './fixtures.js';

const blog = useBlog({ gateway: { dev: true } });
const page = readFileSync(rootFile('docs/clients.md'), 'utf8').replaceAll('\r\n', '\n');
const [installs, commands] = [...page.matchAll(/^```sh\n(.*?)\n```/gms)].map(([, lines]) =>
  lines.split('\n'),
);

function project() {
  const text = page.replaceAll('http://127.0.0.1:4000/graphql', blog.url);
  const blocks = [...text.matchAll(/^`(\S+)`:\n\n```\w+\n(.*?)^```/gms)];
  const files = Object.fromEntries(blocks.map(([, name, content]) => [name, content]));
  const folder = folderWith({ ...files, 'package.json': { type: 'module' } });
  symlinkSync(rootFile('node_modules'), folder.path('node_modules'), 'junction');
  // The generator hides its messages where NODE_ENV is "test".
  const env = {
    ...process.env,
    NODE_ENV: undefined,
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  };
  const run = (command) => promisify(exec)(command, { cwd: folder.root, env });
  return { ...folder, files, run };
}

test('the page installs the versions that are tested here', () => {
  const packages = [...installs.join(' ').matchAll(/(\S+)@(\d+)/g)];
  expect(packages).not.toEqual([]);
  for (const [, name, major] of packages) {
    const { version } = JSON.parse(readFileSync(rootFile(`node_modules/${name}/package.json`)));
    expect(`${name}@${parseInt(version)}`).toBe(`${name}@${major}`);
  }
});

test('its steps give typed operations that run', { timeout: 300_000 }, async () => {
  const { files, write, run } = project();
  let printed;
  for (const command of commands) printed = (await run(command)).stdout;

  const { posts } = await blog.data('{ posts(limit: 3) { title author { name } } }');
  expect(printed.trim().split('\n')).toEqual([
    'Logged in as juniper',
    ...posts.map(({ title, author }) => expect.stringContaining(`${title}, by ${author.name} (`)),
  ]);
  expect(await (await fetch(`${blog.origin}/admin/usage`)).text()).toContain('"reader"');

  const mistaken = files['src/main.ts']
    .replace("username: 'juniper'", 'username: 7')
    .replace('post.title', 'post.body')
    .replace('publishedAt?.slice', 'publishedAt?.toFixed');
  write({ 'src/main.ts': mistaken });
  const { stdout } = await run('npx tsc').catch((failure) => failure);
  expect(stdout).toContain("Type 'number' is not assignable to type 'string'");
  expect(stdout).toContain("Property 'body' does not exist");
  expect(stdout).toContain("Property 'toFixed' does not exist on type 'string'");
});

test('the generator refuses a field that the schema lacks', { timeout: 300_000 }, async () => {
  const { files, write, run } = project();
  write({ 'src/main.ts': files['src/main.ts'].replace('commentCount', 'commentTotal') });
  const { code, stdout, stderr } = await run(commands[0]).catch((failure) => failure);
  expect(code).toBe(1);
  expect(stdout + stderr).toContain('Cannot query field "commentTotal"');
});
