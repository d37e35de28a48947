import { setTimeout as sleep } from 'node:timers/promises';
import { hive, hiveRust, weft, type Gateway } from '../gateways.js';
import { comment } from '../graph/data.js';
import { ExpectedAnswer } from '../harness/answer.js';
import { Audience } from '../harness/audience.js';
import { chosen, withEachGateway, type Bench } from '../harness/bench.js';
import { BenchError } from '../harness/errors.js';
import type { GatewayProcess } from '../harness/gateway-process.js';
import { forSeconds } from '../harness/load.js';
import { blocks, figure, table, times, verdict, type Row } from '../harness/markdown.js';
import { cpuSeconds, residentBytes } from '../harness/proc.js';
import { median } from '../harness/statistics.js';

const query = 'subscription { commentAdded { id body author { name } post { title } } }';
/** The author from users, the post from posts. */
const joinsPerEvent = 2;
const mostEvents = 5;

interface Result {
  gateway: Gateway;
  time: number;
  cpu: number;
  fetches: number;
  bytesEach: number;
}

let nextComment = 0;

/** Waits for `done`, or until the gateway has used next to no CPU for `quietFor` milliseconds. */
async function untilIdle(target: GatewayProcess, quietFor: number, done = () => false) {
  let mark = { cpu: cpuSeconds(target.pid), time: performance.now() };
  const deadline = mark.time + 300_000;
  while (!done() && performance.now() - mark.time < quietFor) {
    if (performance.now() > deadline) throw new BenchError(`${target.title} never comes to rest.`);
    await sleep(25);
    const cpu = cpuSeconds(target.pid);
    if (cpu - mark.cpu > 0.025) mark = { cpu, time: performance.now() };
  }
}

/** Publishes one comment, and waits until every subscriber has it. */
async function publish(bench: Bench, target: GatewayProcess, audience: Audience) {
  const number = nextComment++;
  const answer = bench.graph.answer({ query }, { commentAdded: comment(number) });
  audience.expect(new ExpectedAnswer(answer));
  const before = {
    time: performance.now(),
    cpu: cpuSeconds(target.pid),
    fetches: bench.graph.meter.fetches,
  };
  bench.events.emit('comment', number);
  await untilIdle(target, 30_000, () => audience.waiting === 0);
  if (audience.waiting > 0) {
    throw new BenchError(`${audience.waiting} subscribers of ${target.title} missed an event.`);
  }
  return {
    time: audience.lastArrival - before.time,
    cpu: (cpuSeconds(target.pid) - before.cpu) * 1000,
    fetches: bench.graph.meter.fetches - before.fetches,
    bytes: residentBytes(target.pid),
  };
}

/** The protocol does not confirm a subscription, so this waits for the gateway to fall idle. */
async function gather(bench: Bench, target: GatewayProcess, audience: Audience, size: number) {
  await audience.growTo(size);
  await untilIdle(target, 1500);
  return publish(bench, target, audience);
}

async function fanOut(bench: Bench, target: GatewayProcess): Promise<Result> {
  const audience = new Audience(target, query);
  try {
    // The first subscriber pays for loading code and planning, which the rest do not.
    const alone = await gather(bench, target, audience, 1);
    await gather(bench, target, audience, bench.subscribers);
    const events = [];
    const goOn = forSeconds(bench.duration);
    while (events.length < mostEvents && goOn(events.length)) {
      events.push(await publish(bench, target, audience));
    }
    return {
      gateway: target.gateway,
      time: median(events.map(({ time }) => time)),
      cpu: median(events.map(({ cpu }) => cpu)),
      fetches: median(events.map(({ fetches }) => fetches)),
      bytesEach: (Math.max(...events.map(({ bytes }) => bytes)) - alone.bytes) / bench.subscribers,
    };
  } finally {
    audience.leave();
  }
}

function resultRow({ gateway, time, cpu, fetches, bytesEach }: Result): Row {
  return {
    Gateway: gateway.title,
    'Until all have an event, ms': figure(time),
    'CPU per event, ms': figure(cpu),
    'Fetches per event': figure(fetches),
    'Memory per subscriber, kB': figure(bytesEach / 1000),
  };
}

function targets(results: readonly Result[]): string {
  const ours = results.find(({ gateway }) => gateway === weft);
  if (!ours) return '';
  const [best] = results.filter((other) => other !== ours).sort((a, b) => a.time - b.time);
  const lines = [
    verdict('One set of fetches per event', ours.fetches === joinsPerEvent),
    verdict('At most 50 kB a subscriber', ours.bytesEach <= 50_000),
  ];
  if (best) {
    const lead = times(best.time / ours.time);
    lines.push(verdict(`Ahead of the best peer on time (${lead})`, ours.time < best.time));
  }
  return lines.map((line) => `- ${line}`).join('\n');
}

export async function subscribers(bench: Bench): Promise<string> {
  const gateways = chosen(bench, weft, hive, hiveRust);
  if (gateways.length === 0) return '';
  const results = await withEachGateway(bench, gateways, (target) => fanOut(bench, target));
  return blocks(
    `${figure(bench.subscribers)} subscribers.`,
    table(results.map(resultRow)),
    targets(results),
  );
}
