import { createHash } from 'node:crypto';
import type { Headers } from '../../core/context.js';
import type { JsonObject } from '../../core/json.js';
import type { Operation } from '../../core/operation.js';
import type { Fetch } from '../../core/query-plan.js';
import { entryOf, increase } from '../maps.js';
import { clientName, clientVersion, shortName } from '../names.js';
import { addRun, addTiming, emptyTiming, type Timing } from '../timing.js';
import { documentCoordinates } from './coordinates.js';
import type { UsageOperation } from './format.js';
import { variableReader } from './variables.js';

/** What was recorded since the last batch. It is plain data, because it crosses between processes. */
export interface UsageBatch {
  /** When its first request ended, in milliseconds since the epoch. */
  readonly since: number;
  readonly operations: readonly { operation: UsageOperation; calls: ClientCalls[] }[];
  readonly fetches: readonly [coordinate: string, Timing][];
}

export interface ClientCalls {
  readonly client: string;
  readonly clientVersion: string;
  readonly timing: Timing;
  /** How many of the calls had each coordinate in their variables. */
  readonly coordinates: readonly [string, number][];
}

/** A request that passed validation. */
export interface Call {
  readonly operation: Operation;
  readonly variables: JsonObject;
  readonly headers: Headers;
}

interface Description {
  readonly operation: UsageOperation;
  readonly readVariables: ReturnType<typeof variableReader>;
}

interface Tally {
  readonly timing: Timing;
  readonly coordinates: Map<string, number>;
}

type TalliesByClient = Map<string, Map<string, Tally>>;

/** A batch is handed on early when it has this many records, which bounds what it holds. */
const maxRecords = 500;

/** Counts on the request path. All that costs more than a few lookups waits for `flush`. */
export class UsageRecorder {
  readonly #descriptions = new WeakMap<Operation, Description>();
  readonly #calls = new Map<Description, TalliesByClient>();
  readonly #fetches = new Map<Fetch, Timing>();
  #records = 0;
  #since = 0;

  constructor(private readonly deliver: (batch: UsageBatch) => void) {}

  recordCall({ operation, variables, headers }: Call, ms: number, failed: boolean): void {
    const description = entryOf(this.#descriptions, operation, describe);
    const byClient = entryOf(this.#calls, description, newMap);
    const byVersion = entryOf(byClient, clientName(headers), newMap);
    const tally = entryOf(byVersion, clientVersion(headers), this.#newTally);
    addRun(tally.timing, ms, failed);
    const used = description.readVariables?.(variables);
    if (used) for (const coordinate of used) increase(tally.coordinates, coordinate);
    if (this.#records >= maxRecords) this.flush();
  }

  recordFetch(fetch: Fetch, ms: number, failed: boolean): void {
    addRun(entryOf(this.#fetches, fetch, this.#newTiming), ms, failed);
  }

  flush(): void {
    if (this.#records === 0) return;
    const operations = [...this.#calls].map(([{ operation }, byClient]) => ({
      operation,
      calls: listCalls(byClient),
    }));
    const batch = { since: this.#since, operations, fetches: [...byField(this.#fetches)] };
    this.#calls.clear();
    this.#fetches.clear();
    this.#records = 0;
    this.deliver(batch);
  }

  readonly #newTiming = (): Timing => {
    if (this.#records++ === 0) this.#since = Date.now();
    return emptyTiming();
  };

  readonly #newTally = (): Tally => ({ timing: this.#newTiming(), coordinates: new Map() });
}

const newMap = <Key, Value>() => new Map<Key, Value>();

function describe(source: Operation): Description {
  const { supergraph, definition, fragments, kind } = source;
  const name = source.name === undefined ? null : shortName(source.name);
  const coordinates = [...documentCoordinates(supergraph.apiSchema, definition, fragments)].sort();
  const hash = createHash('sha256').update(`${kind} ${name ?? ''} ${coordinates.join(' ')}`);
  const operation = { id: hash.digest('hex').slice(0, 20), kind, name, coordinates };
  return { operation, readVariables: variableReader(source) };
}

function listCalls(byClient: TalliesByClient): ClientCalls[] {
  return [...byClient].flatMap(([client, byVersion]) =>
    [...byVersion].map(([clientVersion, { timing, coordinates }]) => ({
      client,
      clientVersion,
      timing,
      coordinates: [...coordinates],
    })),
  );
}

function byField(fetches: ReadonlyMap<Fetch, Timing>): Map<string, Timing> {
  const fields = new Map<string, Timing>();
  for (const [{ coordinates }, timing] of fetches) {
    for (const coordinate of coordinates)
      addTiming(entryOf(fields, coordinate, emptyTiming), timing);
  }
  return fields;
}
