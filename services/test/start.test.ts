// The commands as a user types them, on free ports and in a temporary DATA_DIR.
import { execFileSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { requireFreePorts } from '../dev/src/ports.js';
import { blogClient, readmeQuery, rootFile, sampleLogins } from './blog.js';
import { createStorage, engines } from './databases.js';
import { newPost, withHeaders } from './fixtures.js';
import { run } from './replicas.js';

const slow = { timeout: 240_000 };

/** Five in a row, below the range from which the system hands out port 0. */
async function freePorts() {
  for (;;) {
    const port = randomInt(20_000, 30_000);
    if (
      await requireFreePorts('127.0.0.1', port, 5).then(
        () => true,
        () => false,
      )
    )
      return port;
  }
}

const started = [];
/** In a process group of its own, as a terminal would run it. */
function npm(args, env) {
  const inherited = Object.entries(process.env).filter(([name]) =>
    /^(PATH|HOME|npm_config_.*)$/.test(name),
  );
  const options = {
    cwd: rootFile(''),
    env: { ...Object.fromEntries(inherited), ...env },
    detached: true,
  };
  const command = run('npm', ['--silent', ...args], options);
  const processes = () =>
    execFileSync('ps', ['-A', '-ww', '-o', 'pid=,pgid=,stat=,args='], { encoding: 'utf8' })
      .split('\n')
      .map((line) => line.trim().split(/\s+/))
      .filter(([, group, state]) => Number(group) === command.child.pid && !state.startsWith('Z'))
      .map(([pid, , , ...words]) => ({ pid: Number(pid), words }));
  const signalAll = (signal) => processes().length > 0 && process.kill(-command.child.pid, signal);
  started.push(signalAll);
  return { ...command, processes, signalAll };
}
const killLeftovers = () => started.splice(0).forEach((signalAll) => signalAll('SIGKILL'));

async function onlyLine(command) {
  expect(await command.closed).toBe(1);
  await expect.poll(command.processes).toEqual([]);
  const lines = command
    .output()
    .trim()
    .split('\n')
    .filter((line) => !/^Starting|supergraph|listening|ready at/i.test(line));
  expect(lines).toHaveLength(1);
  return lines[0];
}

describe.skipIf(process.platform === 'win32')('npm start', slow, () => {
  let storage, env, blog, client, user, post;
  beforeAll(async () => {
    storage = await createStorage('PGlite');
    env = { ...storage.env, PORT: await freePorts() };
    client = blogClient(`http://127.0.0.1:${env.PORT}/graphql`);
    blog = npm(['start'], env);
    await blog.printed(/Press Ctrl-C/);
  }, slow.timeout);
  afterAll(() => (killLeftovers(), storage.remove()));

  it('shows progress, the URL, a query that works and logins that work', async () => {
    const output = blog.output();
    expect(output).toMatch(/posts +is adding sample data[^]*posts +is ready[^]*The blog is ready/);
    expect(output).toContain(`The blog is ready at ${client.url}`);
    const { query } = JSON.parse(/curl .* -d '(.*)'/.exec(output)[1]);
    expect((await client.data(query)).posts).toHaveLength(2);
    expect((await client.data(readmeQuery)).posts).toHaveLength(20);
    const [, username, password] = /Sample logins: (\S+) .* password (\S+)/.exec(output);
    const { logIn } = await client.data(
      `mutation { logIn(username: "${username}", password: "${password}") { token } }`,
    );
    user = withHeaders(client, { authorization: `Bearer ${logIn.token}` });
    post = await newPost(user);
  });

  it('says in one line that a port is in use, or that the data is locked', async () => {
    const lastPortTaken = { ...env, PORT: env.PORT + 4 };
    expect(await onlyLine(npm(['start'], lastPortTaken))).toBe(
      `Port ${env.PORT + 4} is in use. Stop what is using it, or set PORT to another.`,
    );
    expect(await onlyLine(npm(['start'], { ...env, PORT: await freePorts() }))).toMatch(
      /is locked by another process\. Stop that one, or set DATA_DIR/,
    );
  });

  it('restarts a service that is killed, while the rest answer', async () => {
    process.kill(blog.processes().find(({ words }) => words.at(-1) === 'comments').pid, 'SIGKILL');
    expect((await client.query(readmeQuery)).data.posts[0].author.username).toBe(sampleLogins.user);
    await blog.printed(/comments ended with SIGKILL\. Restarting it\.[^]*comments +is ready/);
    await expect.poll(() => client.error(readmeQuery)).toBeUndefined();
  });

  it('leaves no process after Ctrl-C', async () => {
    const before = blog.output();
    blog.signalAll('SIGINT');
    await blog.closed;
    await expect.poll(blog.processes).toEqual([]);
    expect(blog.output().slice(before.length)).not.toMatch(/error|restarting/i);
  });

  it('keeps data, tokens and its secret for the next time, and no service outlives it', async () => {
    const secret = () => readFileSync(join(env.DATA_DIR, 'event-secret'), 'utf8');
    const before = secret();
    blog = npm(['start'], env);
    await blog.printed(/Press Ctrl-C/);
    expect(blog.output()).not.toContain('adding sample data');
    expect(await user.data('{ me { posts(limit: 1) { id } } }')).toEqual({
      me: { posts: [{ id: post }] },
    });
    expect(secret()).toBe(before);

    const supervisor = blog
      .processes()
      .findLast(({ words }) => words[0] === 'node' && words.at(-1).endsWith('start.js'));
    process.kill(supervisor.pid, 'SIGKILL');
    await expect.poll(blog.processes).toEqual([]);
  });
});

describe.skipIf(process.platform === 'win32')('a service started alone', slow, () => {
  it('has no account, and npm run sample-data adds none once it has its own', async ({
    onTestFinished,
  }) => {
    const storage = await createStorage(engines.at(-1));
    onTestFinished(() => (killLeftovers(), storage.remove()));
    async function usernames(more) {
      const users = npm(['start', '-w', 'services/users'], { ...storage.env, PORT: '0', ...more });
      const [, url] = await users.printed(/Ready at (\S+)\n/);
      const data = await blogClient(url).data('{ users { username } }');
      users.signalAll('SIGINT');
      await users.closed;
      return data.users.map(({ username }) => username);
    }
    expect(await usernames()).toEqual([]);
    expect(await usernames({ ADMIN_USERNAME: 'chief', ADMIN_PASSWORD: 'a long password' })).toEqual(
      ['chief'],
    );
    expect(await onlyLine(npm(['run', 'sample-data'], storage.env))).toContain(
      'already has data of its own',
    );
  });

  it('gets the sample from npm run sample-data', async ({ onTestFinished }) => {
    const storage = await createStorage(engines.at(-1));
    onTestFinished(() => (killLeftovers(), storage.remove()));
    const command = npm(['run', 'sample-data'], storage.env);
    expect(await command.closed).toBe(0);
    expect(command.output()).toMatch(/^Added the sample data\.\nSample logins/);
  });
});
