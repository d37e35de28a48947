import { createHash, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { clientOf } from '../../gateway/test/gateway.js';
import { findProgram } from '../../gateway/test/parts.js';
import { listen } from '../../gateway/test/subgraphs.js';
import { onServer, postgres } from '../../services/test/databases.js';
import { Builder, makeContext, parseDockerfile } from './images.js';
import { blogPackages, copyCheckout, developmentTools, filesIn, packagesIn } from './shell.js';
import { run, scratchFolder, start, stopAll, userEnv } from './shell.js';
import { Stack } from './stack.js';

const compose = findProgram('docker-compose');
const canStart = postgres && ['psql', 'pg_isready', 'redis-server'].every((n) => findProgram(n));
const blog = ['users', 'posts', 'comments', 'admin'];
const built = ['gateway', ...blog];
const database = `weft_release_${randomBytes(6).toString('hex')}`;

describe.skipIf(!compose)('the containers', () => {
  let folder, source, withoutSecrets, secrets, services;
  const read = (path) => readFileSync(join(source, path), 'utf8');
  const makeSecrets = () => run(['node', 'docker/make-secrets.js'], { cwd: source });
  const config = () => {
    const env = { PATH: userEnv.PATH, HOME: userEnv.HOME, POSTGRES_DB: database };
    return start([compose, 'config'], { cwd: source, env }).ended;
  };

  beforeAll(async () => {
    folder = await scratchFolder();
    source = join(folder, 'source');
    await copyCheckout(source);
    withoutSecrets = await config();
    await makeSecrets();
    secrets = parseEnv(read('.env'));
    const { code, stdout, output } = await config();
    expect(code, output).toBe(0);
    ({ services } = parse(stdout));
  });
  afterAll(() => stopAll().then(() => rm(folder, { recursive: true, force: true })));

  describe('docker-compose.yml', () => {
    it('has the gateway, the four services, Postgres and Redis', () => {
      expect(Object.keys(services).sort()).toEqual([...built, 'postgres', 'redis'].sort());
    });

    it("publishes the gateway's port alone", () => {
      const published = Object.entries(services).filter(([, { ports }]) => ports);
      expect(published.map(([name]) => name)).toEqual(['gateway']);
      expect(JSON.stringify(services.gateway.ports)).toMatch(/127\.0\.0\.1.*4000.*4000/);
    });

    it("keeps Postgres's and Redis's data in volumes, and runs neither as root", () => {
      expect(services.postgres.volumes).toContain('postgres:/var/lib/postgresql/data:rw');
      expect(services.redis.volumes).toContain('redis:/data:rw');
      expect([services.postgres.user, services.redis.user]).toEqual(['postgres', 'redis']);
    });

    it('is refused without secrets, and says how to make them', () => {
      expect(withoutSecrets.code).not.toBe(0);
      expect(withoutSecrets.output).toContain('run node docker/make-secrets.js');
    });

    it('takes every secret from .env', () => {
      const used = Object.values(services)
        .flatMap(({ environment }) => Object.entries(environment))
        .flatMap(([name, value]) => {
          if (/PASSWORD|SECRET|TOKEN|AUTH/.test(name)) return value;
          return /^(DATABASE|REDIS)_URL$/.test(name) ? new URL(value).password : [];
        });
      expect(new Set(used)).toEqual(new Set(Object.values(secrets)));
    });

    it("guards the blog as npm start's weft.yaml does", () => {
      const { examples, ...shared } = parse(read('weft.yaml'));
      expect(examples).toBeDefined();
      expect(parse(read('docker/weft.yaml'))).toMatchObject(shared);
    });
  });

  describe('make-secrets.js', () => {
    it('writes distinct secrets that only their owner can read', () => {
      const values = Object.values(secrets);
      expect(new Set(values).size).toBe(values.length);
      expect(statSync(join(source, '.env')).mode & 0o777).toBe(0o600);
    });

    it('keeps what .env has, and adds what it lacks', async () => {
      const before = read('.env');
      onTestFinished(() => writeFileSync(join(source, '.env'), before));
      await makeSecrets();
      expect(read('.env')).toBe(before);
      writeFileSync(join(source, '.env'), 'ADMIN_PASSWORD=mine');
      await makeSecrets();
      const after = parseEnv(read('.env'));
      expect(Object.keys(after).sort()).toEqual(Object.keys(secrets).sort());
      expect(after.ADMIN_PASSWORD).toBe('mine');
      expect(after.EVENT_SECRET).not.toBe(secrets.EVENT_SECRET);
    });
  });

  describe.skipIf(!canStart)('built and started', () => {
    const images = {};
    let stack, query;

    beforeAll(async () => {
      await makeContext(source, join(folder, 'context'));
      const builder = new Builder(join(folder, 'context'), join(folder, 'images'));
      for (const name of built) {
        const { context, dockerfile } = services[name].build;
        expect(context).toBe(source);
        images[name] = await builder.build(join(context, dockerfile));
      }
      stack = new Stack(services, images, join(folder, 'stack'));
      await stack.up();
      ({ query } = clientOf(`${stack.originOf('gateway')}/graphql`));
    });
    afterAll(() => stopAll().then(() => stack?.remove()));

    async function data(text, variables = {}, headers = {}) {
      const result = await query(text, variables, headers);
      expect(result.errors).toBeUndefined();
      return result.data;
    }

    async function logIn() {
      const text = 'mutation ($p: String!) { logIn(username: "admin", password: $p) { token } }';
      const { logIn } = await data(text, { p: secrets.ADMIN_PASSWORD });
      return { authorization: `Bearer ${logIn.token}` };
    }

    async function writePost(headers) {
      const post = 'mutation { createPost(input: { title: "Warp", body: "And weft" }) { id } }';
      const { createPost: written } = await data(post, {}, headers);
      const about = `mutation ($id: ID!) {
        createComment(input: { postId: $id, body: "Woven" }) { id }
        reportPost(postId: $id, reason: "Frayed")
      }`;
      await data(about, written, headers);
      return written;
    }

    it('keeps .env from the builds', () => {
      expect(filesIn(source)).toContain('.env');
      expect(filesIn(join(folder, 'context'))).not.toContain('.env');
    });

    it.each(built)('%s has stages, and runs as a plain user on every interface', (name) => {
      const { user, env, command, port } = images[name];
      expect(parseDockerfile(read(services[name].build.dockerfile)).length).toBeGreaterThan(1);
      expect(user).toBe('1000:1000');
      expect([env.HOST, ...command]).toContain('0.0.0.0');
      expect(port).toBe(env.PORT);
    });

    it("puts no source, tool or blog in the gateway's image", () => {
      const app = join(images.gateway.root, 'app');
      const own = filesIn(app).filter((file) => !/^(node_modules|gateway\/dist)\//.test(file));
      expect(own).toEqual(['package-lock.json', 'package.json']);
      const packages = packagesIn(app);
      expect(packages).toContain('@apollo/query-planner');
      expect(packages.filter((p) => developmentTools.test(p) || blogPackages.test(p))).toEqual([]);
    });

    it.each(blog)('builds %s from itself and the kit alone', (name) => {
      const others = built.filter((other) => other !== name);
      const text = read(services[name].build.dockerfile);
      expect(text).not.toMatch(new RegExp(`\\b(${others.join('|')})\\b|COPY (\\.|services) `));
      const app = join(images[name].root, 'app');
      expect(filesIn(join(app, 'services')).filter((file) => file.includes('/src/'))).toEqual([]);
      const packages = packagesIn(app);
      expect(packages).toContain('pg');
      expect(packages).not.toContain('@apollo/gateway');
      expect(packages.filter((each) => developmentTools.test(each))).toEqual([]);
    });

    it.each(built)('the health check of %s fails while it is not ready', async (name) => {
      const unready = await listen((request, response) =>
        response.writeHead(request.url === '/health/ready' ? 503 : 200).end(),
      );
      onTestFinished(unready.close);
      expect((await stack.checkHealth(name, new URL(unready.origin).port)).code).toBe(1);
    });

    it('takes writes, joins all four services, and carries their events', async () => {
      const headers = await logIn();
      const written = await writePost(headers);
      const joined = `query ($id: ID!) {
        post(id: $id) { title author { name } comments { body } reports { reason } }
      }`;
      expect((await data(joined, written, headers)).post).toEqual({
        title: 'Warp',
        author: { name: 'admin' },
        comments: [{ body: 'Woven' }],
        reports: [{ reason: 'Frayed' }],
      });

      const { DATABASE_URL } = stack.environmentOf('comments');
      const kept = `select from comments.comments where post_id = ${Number(written.id)}`;
      const comments = async () => (await onServer(DATABASE_URL, kept)).rowCount;
      expect(await comments()).toBe(1);
      await data('mutation ($id: ID!) { deletePost(id: $id) }', written, headers);
      await expect.poll(comments).toBe(0);
    });

    it('serves the console, and opens the admin routes to the token alone', async () => {
      const status = async (path, headers = {}) => {
        const reply = await fetch(stack.originOf('gateway') + path, { headers });
        await reply.arrayBuffer();
        return reply.status;
      };
      const admin = { authorization: `Bearer ${secrets.WEFT_ADMIN_TOKEN}` };
      expect([await status('/'), await status('/console/main.js')]).toEqual([200, 200]);
      expect(await status('/admin/metrics')).toBe(401);
      expect(await status('/admin/metrics', admin)).toBe(200);
    });

    it("keeps the gateway's state in Redis, behind its password", async () => {
      const url = `redis://${new URL(stack.environmentOf('gateway').REDIS_URL).host}`;
      const keys = async (env) => {
        const options = { env: { PATH: userEnv.PATH, ...env } };
        return (await start(['redis-cli', '-u', url, 'dbsize'], options).ended).output;
      };
      await data('{ posts { id } }');
      await expect.poll(() => keys(stack.environmentOf('redis'))).toMatch(/^[1-9]/);
      expect(await keys({})).toContain('NOAUTH');
    });

    it.each(blog)('gives %s a role that reaches its own schema alone', async (name) => {
      const { DATABASE_URL } = stack.environmentOf(name);
      const as = (statement) => onServer(DATABASE_URL, statement);
      expect((await as(`select from ${name}.migrations`)).rowCount).toBeGreaterThan(0);
      const forbidden = [
        ...blog.filter((other) => other !== name).map((other) => `table ${other}.migrations`),
        'create table public.stray ()',
        'create schema stray',
      ];
      for (const statement of forbidden) {
        await expect(as(statement), statement).rejects.toThrow('permission denied');
      }
    });

    // The test's server may trust every login, so compare with the SCRAM key that it stores.
    it('sets the password that each service sends, also when run a second time', async () => {
      await stack.initPostgres();
      for (const name of blog) {
        const { username, password } = new URL(services[name].environment.DATABASE_URL);
        const find = `select rolpassword from pg_authid where rolname = '${username}'`;
        const [{ rolpassword }] = (await onServer(postgres, find)).rows;
        const [, rounds, salt, storedKey] = rolpassword.split(/[$:]/);
        const salted = pbkdf2Sync(password, Buffer.from(salt, 'base64'), +rounds, 32, 'sha256');
        const clientKey = createHmac('sha256', salted).update('Client Key').digest();
        expect(createHash('sha256').update(clientKey).digest('base64')).toBe(storedKey);
      }
    });

    it('restarts the gateway while a service is away, and then that service alone', async () => {
      const written = await writePost(await logIn());
      expect([await stack.stop('comments'), await stack.stop('gateway')]).toEqual([0, 0]);
      await stack.start('gateway');
      const title = 'query ($id: ID!) { post(id: $id) { title } }';
      expect(await data(title, written)).toEqual({ post: { title: 'Warp' } });

      await stack.start('comments');
      const comments = 'query ($id: ID!) { post(id: $id) { comments { body } } }';
      expect(await data(comments, written)).toEqual({ post: { comments: [{ body: 'Woven' }] } });
    });
  });
});
