// `npm start`: runs the gateway and the four services, each in its own process, and keeps them up.
import { setTimeout as sleep } from 'node:timers/promises';
import {
  graphqlUrl,
  readSettings,
  runProcess,
  serviceNames,
  stopSignal,
  type ServiceName,
} from '@weft-blog/kit/basics';
import { Child } from './child.js';
import { keptEventSecret } from './event-secret.js';
import { requireFreePorts } from './ports.js';
import { takesSample, type Contents } from './sample/contents.js';
import { describeLogins } from './sample/logins.js';

const root = new URL('../../../', import.meta.url);
const exampleQuery =
  '{ posts(limit: 2) { title author { name } comments(limit: 2) { body author { name } } } }';

interface Blog {
  host: string;
  port: number;
  env: NodeJS.ProcessEnv;
}

function later<Value>(): { promise: Promise<Value>; resolve(value: Value): void } {
  let resolve: (value: Value) => void = () => {};
  const promise = new Promise<Value>((settle) => (resolve = settle));
  return { promise, resolve };
}

const portOf = (name: ServiceName, first: number) => first + 1 + serviceNames.indexOf(name);

async function prepare(): Promise<Blog> {
  const { HOST: host, PORT: port = 4000, DATA_DIR, EVENT_SECRET } = readSettings(process.env);
  await requireFreePorts(host, port, serviceNames.length + 1);
  const urls = serviceNames.map((name) => [
    `${name.toUpperCase()}_URL`,
    graphqlUrl(host, portOf(name, port)),
  ]);
  const secret = EVENT_SECRET ?? (await keptEventSecret(DATA_DIR));
  return {
    host,
    port,
    env: { ...process.env, ...Object.fromEntries(urls), DATA_DIR, EVENT_SECRET: secret },
  };
}

function startServices({ host, port, env }: Blog) {
  const states = serviceNames.map((name) => ({
    name,
    opened: later<Contents>(),
    ready: later<true>(),
  }));
  const hasSample = Promise.all(states.map(({ opened }) => opened.promise)).then(takesSample);
  const children = states.map(
    ({ name, opened, ready }) =>
      new Child({
        name,
        script: new URL('service-process.js', import.meta.url),
        args: [name],
        cwd: new URL(`services/${name}/`, root),
        env: { ...env, PORT: String(portOf(name, port)) },
        async onReport(report) {
          if (report.state === 'ready') {
            console.log(`  ${name.padEnd(8)} is ready at ${graphqlUrl(host, portOf(name, port))}`);
            ready.resolve(true);
          }
          if (report.state !== 'opened') return undefined;
          opened.resolve(report.contents);
          const addSample = (await hasSample) && report.contents === 'empty';
          if (addSample) console.log(`  ${name.padEnd(8)} is adding sample data`);
          return addSample;
        },
      }),
  );
  return { children, hasSample, ready: Promise.all(states.map(({ ready }) => ready.promise)) };
}

function startGateway({ host, port, env }: Blog): Child {
  return new Child({
    name: 'The gateway',
    script: new URL('gateway/dist/cli/main.js', root),
    args: ['serve', '--dev', '--host', host, '--port', String(port)],
    cwd: root,
    env,
    // It would print its URL before the services can answer. Its log goes to standard error.
    stdout: 'ignore',
  });
}

async function untilReady(url: string): Promise<void> {
  const ask = () => fetch(new URL('/health/ready', url)).catch(() => undefined);
  while (!(await ask())?.ok) await sleep(50);
}

/** A SIGTERM sent to npm alone can end its shell and never reach this process. */
async function orphaned(): Promise<void> {
  const parent = process.ppid;
  while (process.ppid === parent) await sleep(500);
}

function printWelcome(url: string, hasSample: boolean): void {
  console.log(`
The blog is ready at ${url} (${process.uptime().toFixed(1)} s). Open ${new URL('/', url)} for the console, or try:

  curl ${url} -H 'content-type: application/json' -d '${JSON.stringify({ query: exampleQuery })}'
${hasSample ? `\n${describeLogins()}` : ''}
Press Ctrl-C to stop.`);
}

await runProcess(console.error, async () => {
  const blog = await prepare();
  const url = graphqlUrl(blog.host, blog.port);
  const stopped = Promise.race([stopSignal(), orphaned()]);
  console.log(`Starting the gateway and ${serviceNames.join(', ')}…`);
  const services = startServices(blog);
  const children = [...services.children, startGateway(blog)];
  try {
    const ready = services.ready.then(() => untilReady(url)).then(() => 'ready');
    const failures = children.map((child) => child.failure);
    if ((await Promise.race([ready, stopped, ...failures])) !== 'ready') return;
    for (const child of children) child.keepAlive();
    printWelcome(url, await services.hasSample);
    await stopped;
  } finally {
    await Promise.all(children.map((child) => child.stop()));
  }
});
