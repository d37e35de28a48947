import { randomUUID } from 'node:crypto';
import { entryOf, increase } from '../maps.js';
import { addTiming, emptyTiming, type Timing } from '../timing.js';
import { emptyUsageReport } from './format.js';
import type { UsageCalls, UsageOperation, UsageReport } from './format.js';
import type { ClientCalls, UsageBatch } from './recorder.js';

type Owner = Pick<UsageCalls, 'client' | 'clientVersion' | 'operation'>;

interface Row {
  readonly owner: Owner;
  readonly timing: Timing;
  readonly coordinates: Map<string, number>;
}

/** Room is counted in coordinates; a row takes the room of `rowSize` of them. */
const rowSize = 20;
const roomForOperations = 60_000;
const roomWithClients = 70_000;

/**
 * The period that is being recorded. As it fills, new calls are filed under their client alone, and
 * then under nobody. Names are lost that way, but never a coordinate: the schema bounds those.
 */
export class OpenPeriod {
  readonly #id = randomUUID();
  readonly #operations = new Map<string, UsageOperation>();
  readonly #rows = new Map<string, Row>();
  readonly #fetches = new Map<string, Timing>();
  readonly #strings = new Map<string, string>();
  #size = 0;
  #to: number;

  constructor(readonly from: number) {
    this.#to = from;
  }

  get to(): number {
    return this.#to;
  }

  get hasCalls(): boolean {
    return this.#rows.size > 0;
  }

  extendTo(time: number): void {
    this.#to = Math.max(this.#to, time);
  }

  add(batch: UsageBatch): void {
    // Copies are told apart by `to`, so it moves with each change, also within a millisecond.
    this.#to++;
    for (const { operation, calls } of batch.operations) {
      for (const clientCalls of calls) this.#addCalls(operation, clientCalls);
    }
    for (const [coordinate, timing] of batch.fetches) {
      addTiming(entryOf(this.#fetches, coordinate, emptyTiming), timing);
    }
  }

  toReport(windowMs: number): UsageReport {
    const period = {
      id: this.#id,
      from: new Date(this.from).toISOString(),
      to: new Date(this.#to).toISOString(),
      calls: [...this.#rows.values()].map(({ owner, timing, coordinates }) => ({
        ...owner,
        ...copyOf(timing),
        coordinates: Object.fromEntries(coordinates),
      })),
      fetches: Object.fromEntries([...this.#fetches].map(([key, timing]) => [key, copyOf(timing)])),
    };
    const operations = [...this.#operations.values()];
    return { ...emptyUsageReport(windowMs), operations, periods: [period] };
  }

  #addCalls(operation: UsageOperation, calls: ClientCalls): void {
    const { client, clientVersion, timing } = calls;
    const exact = { client, clientVersion, operation: operation.id };
    const known = this.#operations.has(operation.id);
    const operationSize = known ? 0 : operation.coordinates.length;
    if (this.#fits(exact, calls.coordinates, roomForOperations - operationSize)) {
      if (!known) this.#addOperation(operation);
      return this.#addToRow(exact, timing, calls.coordinates);
    }
    const all = new Map(calls.coordinates);
    for (const coordinate of operation.coordinates) all.set(coordinate, timing.count);
    const rest = { client, clientVersion: null, operation: null };
    const owner = this.#fits(rest, all, roomWithClients) ? rest : { ...rest, client: null };
    this.#addToRow(owner, timing, all);
  }

  #fits(owner: Owner, coordinates: Iterable<[string, number]>, room: number): boolean {
    const row = this.#rows.get(keyOf(owner));
    let growth = row ? 0 : rowSize;
    for (const [coordinate] of coordinates) if (!row?.coordinates.has(coordinate)) growth++;
    return growth === 0 || this.#size + growth <= room;
  }

  #addOperation({ id, kind, name, coordinates }: UsageOperation): void {
    const shared = coordinates.map((coordinate) => this.#shared(coordinate));
    this.#operations.set(id, { id, kind, name: detached(name), coordinates: shared });
    this.#size += coordinates.length;
  }

  #addToRow(owner: Owner, timing: Timing, coordinates: Iterable<[string, number]>): void {
    const row = entryOf(this.#rows, keyOf(owner), () => {
      this.#size += rowSize;
      return { owner: detached(owner), timing: emptyTiming(), coordinates: new Map() };
    });
    addTiming(row.timing, timing);
    for (const [coordinate, count] of coordinates) {
      if (!row.coordinates.has(coordinate)) this.#size++;
      increase(row.coordinates, this.#shared(coordinate), count);
    }
  }

  #shared(coordinate: string): string {
    return entryOf(this.#strings, coordinate, detached);
  }
}

function keyOf({ client, clientVersion, operation }: Owner): string {
  return JSON.stringify([client, clientVersion, operation]);
}

/** V8 keeps a whole document or header alive for the sake of a name that was cut from it. */
function detached<Value>(value: Value): Value {
  return structuredClone(value);
}

function copyOf({ count, errors, totalMs, buckets }: Timing): Timing {
  return { count, errors, totalMs: Math.round(totalMs * 1000) / 1000, buckets: [...buckets] };
}
