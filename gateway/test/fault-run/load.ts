// Clients that ask without pause, and check each answer against the subgraphs that were well.
import { isDeepStrictEqual } from 'node:util';
import { idsFrom, names, valueOf } from './graph.js';

/** An operation's `expected` data depends on which subgraphs its errors blame. */
function operationsAt(root) {
  const items = (fields) => ({
    reaches: fields,
    query: `query ($n: Int!) { ${root}Items(from: $n) { id ${fields.join(' ')} } }`,
    expected(n, failed) {
      const member = (name, id) => [name, failed.has(name) ? null : valueOf(name, id)];
      const item = (id) => Object.fromEntries([['id', id], ...fields.map((f) => member(f, id))]);
      return { [`${root}Items`]: failed.has(root) ? null : idsFrom(n).map(item) };
    },
  });
  const write = {
    reaches: [root],
    writes: true,
    query: `mutation ($n: Int!) { ${root}Write(token: $n) }`,
    expected: (n, failed) => ({ [`${root}Write`]: failed.has(root) ? null : n }),
  };
  return [items([root]), items(names), write];
}

export class Load {
  sent = 0;
  /** Answers that had errors, by code. */
  failures = {};
  /** Whole answers, by each subgraph that they needed. */
  whole = Object.fromEntries(names.map((name) => [name, 0]));
  acknowledged = [];
  wrong = [];
  /** The subgraph that may fail now. */
  #impaired;
  #underWay = new Set();
  #clients = [];
  #running = false;

  constructor(private readonly gateway) {}

  /** Each client has one operation, so those that avoid a frozen subgraph go on. */
  start(clientsEach) {
    this.#running = true;
    const operations = Array(clientsEach).fill(names.flatMap(operationsAt)).flat();
    this.#clients = operations.map(async (operation) => {
      while (this.#running) await this.#send(operation);
    });
  }

  async stop() {
    this.#running = false;
    await Promise.all(this.#clients);
  }

  impair(name) {
    this.#impaired = name;
    for (const request of this.#underWay) request.mayFail = name;
  }

  /** Requests from now on must be whole. Resolves when the earlier ones have been answered. */
  async heal() {
    this.#impaired = undefined;
    await Promise.all([...this.#underWay].map(({ answer }) => answer));
  }

  async #send({ query, reaches, writes, expected }) {
    const n = this.sent++;
    const answer = this.gateway.query(query, { n }).catch((error) => ({ error }));
    const request = { mayFail: this.#impaired, answer };
    this.#underWay.add(request);
    const result = await answer;
    this.#underWay.delete(request);
    const faults = (result.errors ?? []).map(({ extensions }) => extensions);
    const failed = new Set(faults.map(({ subgraph }) => subgraph));
    const isExcused = ({ subgraph, code }) =>
      subgraph === request.mayFail && /^SUBGRAPH_(UNAVAILABLE|TIMEOUT)$/.test(code);
    if (!faults.every(isExcused) || !isDeepStrictEqual(result.data, expected(n, failed))) {
      this.wrong.push({ query, n, mayFail: request.mayFail, ...result });
    } else if (faults.length > 0) {
      this.failures[faults[0].code] = (this.failures[faults[0].code] ?? 0) + 1;
    } else {
      for (const name of reaches) this.whole[name]++;
      if (writes) this.acknowledged.push(n);
    }
  }
}
