import type { Gateway } from '../gateways.js';
import type { Bench } from './bench.js';
import type { GatewayProcess } from './gateway-process.js';
import { forSeconds, sendLoad } from './load.js';
import { cpuSeconds, peakResidentBytes } from './proc.js';
import { sum } from './statistics.js';
import type { Traffic } from './traffic.js';

interface Round {
  latencies: number[];
  cpuSeconds: number;
  wallSeconds: number;
  fetches: number;
}

export interface Measurement {
  gateway: Gateway;
  /** Milliseconds of CPU per request, in all and in each round. */
  cost: number;
  roundCosts: number[];
  latencies: number[];
  fetchesPerRequest: number;
  /** The share of the time that the gateway was running. Well under 1, it was kept waiting. */
  busy: number;
  /** Since the process started. */
  peakBytes: number;
}

const warmed = new WeakSet<GatewayProcess>();

/**
 * A process's first warm-up is three times as long, since the JIT then has everything to compile.
 * They take turns of about a second: V8 drops the compiled code of a process that sits idle.
 */
export async function warmUp(
  targets: readonly GatewayProcess[],
  traffic: Traffic,
  seconds: number,
) {
  for (const target of targets) await sendLoad(target, traffic, (turn) => turn < traffic.cycle);
  const total = targets.every((target) => warmed.has(target)) ? seconds : seconds * 3;
  const turns = Math.ceil(total);
  for (let turn = 0; turn < turns; turn++) {
    for (const target of targets) await sendLoad(target, traffic, forSeconds(total / turns));
  }
  for (const target of targets) warmed.add(target);
}

async function runRound(bench: Bench, target: GatewayProcess, traffic: Traffic): Promise<Round> {
  const { meter } = bench.graph;
  const before = { cpu: cpuSeconds(target.pid), time: performance.now(), fetches: meter.fetches };
  const latencies = await sendLoad(target, traffic, forSeconds(bench.duration / bench.rounds));
  return {
    latencies,
    cpuSeconds: cpuSeconds(target.pid) - before.cpu,
    wallSeconds: (performance.now() - before.time) / 1000,
    fetches: meter.fetches - before.fetches,
  };
}

function summarize(target: GatewayProcess, rounds: Round[]): Measurement {
  const latencies = rounds.flatMap((round) => round.latencies);
  const cpu = sum(rounds.map((round) => round.cpuSeconds));
  return {
    gateway: target.gateway,
    cost: (cpu * 1000) / latencies.length,
    roundCosts: rounds.map((round) => (round.cpuSeconds * 1000) / round.latencies.length),
    latencies,
    fetchesPerRequest: sum(rounds.map((round) => round.fetches)) / latencies.length,
    busy: cpu / sum(rounds.map((round) => round.wallSeconds)),
    peakBytes: peakResidentBytes(target.pid),
  };
}

/** The gateways take turns, forwards then backwards, so a drift in the machine's speed hits all. */
export async function measure(
  bench: Bench,
  targets: readonly GatewayProcess[],
  traffic: Traffic,
): Promise<Measurement[]> {
  await warmUp(targets, traffic, bench.warmup);
  const entries = targets.map((target) => ({ target, rounds: new Array<Round>() }));
  for (let round = 0; round < bench.rounds; round++) {
    for (const { target, rounds } of round % 2 === 0 ? entries : entries.toReversed()) {
      rounds.push(await runRound(bench, target, traffic));
    }
  }
  return entries.map(({ target, rounds }) => summarize(target, rounds));
}
