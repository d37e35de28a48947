// Clients that keep asking while a test changes the gateway under them.
import { onTestFinished } from 'vitest';

/** Each client repeats `query`. `latest` holds each one's last data, and `failures` all else. */
export function startTraffic(gateway, query, clients = 3) {
  const latest = Array(clients).fill(undefined);
  const failures = [];
  let running = true;
  const loops = latest.map(async (_, client) => {
    while (running) {
      const result = await gateway.query(query).catch((error) => ({ errors: [error] }));
      if (result.errors) failures.push(result);
      else latest[client] = result.data;
    }
  });
  const stop = async () => {
    running = false;
    await Promise.all(loops);
  };
  onTestFinished(stop);
  return { latest, failures, stop };
}
