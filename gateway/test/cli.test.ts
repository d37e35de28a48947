// The command line as a process. `weft usage` is in usage.test.ts, and a running `weft serve` in
// deploy.test.ts.
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { compose } from '../src/supergraph/compose-command.js';
import { encodings, folderWith, graphFiles } from './files.js';
import { clientOf, runWeft, spawnWeft } from './gateway.js';
import { listen, supergraphOf } from './subgraphs.js';

const sdl = 'type Query {\n  a: Int\n  b: Int\n}\n';
const withoutB = sdl.replace('  b: Int\n', '');
const broken = { 'things.graphql': sdl.replace('b: Int', 'b: Missing') };

function project(files = {}) {
  const folder = folderWith({ ...graphFiles({ things: sdl }), 'api.graphql': sdl, ...files });
  const weft = (line, env = {}) => runWeft(line.split(' '), { cwd: folder.root, env });
  return { ...folder, weft };
}

async function serving(handler?) {
  const server = await listen(handler);
  onTestFinished(server.close);
  return server;
}

describe('weft compose', () => {
  test('prints the supergraph, or with --api what clients see', async () => {
    const { weft } = project();
    expect(await weft('compose')).toEqual({
      code: 0,
      stdout: expect.stringContaining(
        '@join__graph(name: "things", url: "http://127.0.0.1/things")',
      ),
      stderr: '',
    });
    expect(await weft('compose --api')).toEqual({ code: 0, stdout: sdl, stderr: '' });
  });

  test('exits 1 with the place of an error, and leaves --output as it was', async () => {
    const { weft, path } = project(broken);
    expect(await weft('compose --output api.graphql')).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^The subgraphs do not [^]*in things \(things.graphql:3\)\n$/),
    });
    expect(readFileSync(path('api.graphql'), 'utf8')).toBe(sdl);
  });

  test('writes --output through a link or a pipe, and replaces neither', async () => {
    const { weft, path } = project({ real: 'old' });
    symlinkSync('real', path('link'));
    expect(await weft('compose --api --output link')).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(readFileSync(path('real'), 'utf8')).toBe(sdl);

    execFileSync('mkfifo', [path('pipe')]);
    const reading = promisify(execFile)('cat', [path('pipe')], { timeout: 50_000 });
    await compose({ supergraph: path('supergraph.yaml'), api: true, output: path('pipe') });
    expect((await reading).stdout).toBe(sdl);
    expect(lstatSync(path('pipe')).isFIFO()).toBe(true);
  });
});

describe('weft check', () => {
  test('compares with a commit, and exits 0 or 1 with its report on standard output', async () => {
    const { weft, write, root } = project({ 'app/a.ts': 'gql`query A { a }`', 'b.gql': '{ b }' });
    const identity = ['-c', 'user.name=t', '-c', 'user.email=t@example.com'];
    for (const args of [['init'], ['add', '.'], ['commit', '--no-gpg-sign', '-m', 'x']]) {
      execFileSync('git', [...identity, ...args], { cwd: root, stdio: 'pipe' });
    }
    write({ 'things.graphql': withoutB });
    expect(await weft('check --against git:HEAD --operations b.gql --operations app/**')).toEqual({
      code: 1,
      stdout: `Query.b [breaking, blocks]
  Field 'b' was removed from object type 'Query'
  in things (things.graphql:3)
  used by b.gql: (anonymous)

Failed: 1 change blocks (1 breaking, 0 dangerous, 0 safe).\n`,
      stderr: '',
    });
    const line = 'check --against git:HEAD --operations app/** --format github';
    expect(await weft(line, { GITHUB_WORKSPACE: root })).toEqual({
      code: 0,
      stdout: expect.stringMatching(/^::warning file=things.graphql,line=3,.*\nPassed/),
      stderr: '',
    });
  });

  test('reports subgraphs that do not compose in the format that was asked for', async () => {
    const { code, stdout } = await project(broken).weft(
      'check --against api.graphql --format json',
    );
    expect(JSON.parse(stdout)).toMatchObject({
      passed: false,
      compositionErrors: [{ subgraph: 'things', file: 'things.graphql', line: 3 }],
      changes: [],
    });
    expect(code).toBe(1);
  });

  test('sends $WEFT_ADMIN_TOKEN to admin URLs on the command line alone, and follows no redirect', async () => {
    const seen = {};
    const { origin } = await serving(({ url, headers }, response) => {
      seen[url] = headers.authorization;
      if (url === '/admin/usage')
        return response.writeHead(307, { location: '/admin/moved' }).end();
      response.end(url === '/base' ? sdl : JSON.stringify({ data: { _service: { sdl } } }));
    });
    const subgraphs = { things: { schema: { subgraph_url: `${origin}/admin/graphql` } } };
    const { weft } = project({ 'supergraph.yaml': { subgraphs } });
    const line = `check --against ${origin}/base --usage ${origin}/admin/usage`;
    expect(await weft(line, { WEFT_ADMIN_TOKEN: 's3cret' })).toEqual({
      code: 2,
      stdout: '',
      stderr: `Cannot read ${origin}/admin/usage: HTTP 307, a redirect, which Weft does not follow\n`,
    });
    expect(seen).toStrictEqual({
      '/base': undefined,
      '/admin/graphql': undefined,
      '/admin/usage': 'Bearer s3cret',
    });
  });
});

describe('weft serve', () => {
  const composed = {
    graph: supergraphOf([{ name: 'things', url: 'http://127.0.0.1/things', sdl }]),
  };

  test('finds its two files and $PORT by itself, and stops on SIGINT', async () => {
    const config = encodings["PowerShell's UTF-16"]('introspection: true\nlog:\n  level: warn\n');
    const { root } = project({ 'weft.yaml': config });
    const child = spawnWeft(['serve', '--mock'], { cwd: root, env: { PORT: '0' } });
    const ended = once(child, 'close');
    onTestFinished(async () => void (child.kill('SIGKILL'), await ended));
    await Promise.race([once(child.stdout, 'data'), ended]);
    expect(child.output.stdout).toMatch(
      /^Weft is listening at http:\/\/127\.0\.0\.1:(?!4000\/)\d+\/graphql\n$/,
    );
    const gateway = clientOf(/http\S+/.exec(child.output.stdout)[0]);
    expect(await gateway.query('{ a __schema { queryType { name } } }')).toEqual({
      data: { a: expect.any(Number), __schema: { queryType: { name: 'Query' } } },
    });
    child.kill('SIGINT');
    expect(await ended).toEqual([0, null]);
    expect(child.output.stderr).toBe('');
  });

  test('says what to do about a port in use', async () => {
    const { port } = new URL((await serving()).url);
    const { weft } = project({ ...composed, 'quiet.yaml': 'log: { level: warn }' });
    expect(await weft(`serve --supergraph graph --config quiet.yaml --port ${port}`)).toEqual({
      code: 2,
      stdout: '',
      stderr: `Port ${port} is in use. Stop what is using it, or choose another with --port.\n`,
    });
  });

  test('exits 1 where the subgraphs do not compose', async () => {
    const { code, stdout, stderr } = await project(broken).weft('serve --port 0');
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^The subgraphs do not [^]*in things \(things.graphql:3\)\n$/);
  });
});

test('--help goes to standard output, and names each command', async () => {
  expect(await project().weft('--help')).toEqual({
    code: 0,
    stdout: expect.stringMatching(/serve[^]*compose[^]*plan[^]*check[^]*usage/),
    stderr: '',
  });
});

test.each([
  ['chekc', /unknown command 'chekc'[^]*Did you mean check/],
  ['check', /required option '--against <BASE>'/],
  ['check --against api.graphql --format xml', /choices are text, json, markdown, github/],
  ['check --against api.graphql --usage gone.json', /^Cannot read gone.json: no such file\n$/],
  ['compose --supergraph gone.yaml', /^Cannot read gone.yaml: no such file\n$/],
  ['serve --port 70000', /whole number from 0 to 65535/],
  ['serve --supergraph gone.yaml --host=', /option '--host <HOST>' is empty/],
  [
    'serve --port 0 --config bad.yaml',
    /^bad.yaml:2: unknown key "limits.dpeth". Did you mean "depth"\?\n$/,
  ],
])('weft %s exits 2 with a message and no stack', async (line, message) => {
  const { code, stdout, stderr } = await project({ 'bad.yaml': 'limits:\n  dpeth: 3' }).weft(line);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([code, stdout]).toEqual([2, '']);
});
