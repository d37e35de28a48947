// The whole blog for tests: four services on free ports with the sample data, behind the gateway.
import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { serviceNames } from '@weft-blog/kit';
import { clientOf } from '../../gateway/test/gateway.js';
import { sampleLogins } from '../dev/src/sample/logins.js';
import { loadTokens } from '../users/src/tokens.js';
import { startBalancer } from './balancer.js';
import { createStorage, engines } from './databases.js';
import { startHere, startProcess } from './replicas.js';

export { sampleLogins };
export const readmeQuery =
  '{ posts(limit: 20) { title tags { name } author { username avatar } comments(limit: 3) { body author { username avatar } } } }';

export const newSecret = () => `whsec_${randomBytes(32).toString('base64')}`;
export const bearer = (token) => ({ authorization: `Bearer ${token}` });
export const rootFile = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** Adds `data()`, which fails on any error, and `error()`, which gives the first one's extensions. */
export function blogClient(url) {
  const client = clientOf(url);
  return {
    ...client,
    url,
    origin: new URL(url).origin,
    async data(text, variables?, headers?) {
      const { data, errors } = await client.query(text, variables, headers);
      if (errors) throw new Error(`${text} gave ${JSON.stringify(errors)}`);
      return data;
    },
    error: async (text, variables?, headers?) =>
      (await client.query(text, variables, headers)).errors?.[0].extensions,
  };
}

/** A service at a fixed address, with any number of replicas behind it. */
function serviceAt(name, balancer, { env, sample }) {
  const replicas = new Set();
  const logged = [];
  const add = (started) => {
    const port = Number(new URL(started.url).port);
    const stop = (signal?) => {
      if (!replicas.delete(replica)) return undefined;
      balancer.targets.splice(balancer.targets.indexOf(port), 1);
      return started.stop(signal);
    };
    const replica = { ...started, ...blogClient(started.url), stop };
    replicas.add(replica);
    balancer.targets.push(port);
    return replica;
  };
  const databases = () => [...replicas].flatMap(({ database }) => database ?? []);
  const log = (line) => logged.push(line);
  return {
    ...blogClient(balancer.url),
    paths: balancer.paths,
    logged,
    start: async (more?) => add(await startHere(name, { ...env, ...more }, { sample, log })),
    spawn: async () => add(await startProcess(name, env)),
    stop: () => Promise.all([...replicas].map((replica) => replica.stop())),
    databases,
    sql: (statement) => databases()[0].query(statement),
  };
}

async function startWeft(urls, options) {
  const { serve } = await import('../../gateway/src/server/serve.js');
  Object.assign(process.env, urls);
  const files = { supergraph: rootFile('supergraph.yaml'), config: rootFile('weft.yaml') };
  return serve({ ...files, port: 0, ...options });
}

/**
 * `engine` is 'Postgres' (the default where there is one) or 'PGlite'. `gateway` is options for
 * `serve`, or false. The result is a client of the gateway, and `services` has one for each service.
 */
export async function startBlog({
  engine = engines.at(-1),
  sample = true,
  gateway = {},
  only = serviceNames,
  env: extra = {},
} = {}) {
  const storage = await createStorage(engine);
  const balancers = await Promise.all(serviceNames.map(startBalancer));
  const urls = Object.fromEntries(
    serviceNames.map((name, index) => [`${name.toUpperCase()}_URL`, balancers[index].url]),
  );
  const env = { ...storage.env, ...urls, PORT: '0', EVENT_SECRET: newSecret(), ...extra };
  const services = Object.fromEntries(
    serviceNames.map((name, index) => [name, serviceAt(name, balancers[index], { env, sample })]),
  );
  let weft;
  async function close() {
    await weft?.close();
    await Promise.all(Object.values(services).map((service) => service.stop()));
    await Promise.all([storage.remove(), ...balancers.map((balancer) => balancer.close())]);
  }
  try {
    for (const name of only) await services[name].start();
    weft = gateway ? await startWeft(urls, gateway) : undefined;
  } catch (error) {
    await close();
    throw error;
  }

  /** Headers for a user's id, without the quarter of a second that checking a password takes. */
  async function as(id, { isAdmin = false } = {}) {
    const tokens = await loadTokens({ query: services.users.sql });
    return bearer((await tokens.issue({ id: String(id), isAdmin })).token);
  }
  return { ...(weft && blogClient(weft.url)), services, env, as, close };
}
