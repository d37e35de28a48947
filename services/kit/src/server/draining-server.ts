import { createServer, type RequestListener, type Server } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

/** A load balancer goes on sending for a moment after a replica is told to stop. */
const quietMilliseconds = 200;
const maxLingerMilliseconds = 3000;
const maxFinishMilliseconds = 15_000;

/** An HTTP server that can stop without failing a request. */
export class DrainingServer {
  readonly server: Server;
  draining = false;
  private lastRequestAt = -Infinity;

  constructor(handle: RequestListener) {
    // Longer than clients keep an idle socket, so that none is closed just as it is reused.
    this.server = createServer({ keepAliveTimeout: 65_000 }, (request, response) => {
      this.lastRequestAt = performance.now();
      if (this.draining) response.setHeader('connection', 'close');
      handle(request, response);
    });
  }

  async drain(): Promise<void> {
    this.draining = true;
    const deadline = performance.now() + maxLingerMilliseconds;
    while (performance.now() < Math.min(this.lastRequestAt + quietMilliseconds, deadline)) {
      await sleep(quietMilliseconds);
    }
    const sweep = setInterval(() => this.server.closeIdleConnections(), 50);
    const giveUp = setTimeout(() => this.server.closeAllConnections(), maxFinishMilliseconds);
    await new Promise((resolve) => this.server.close(resolve));
    clearInterval(sweep);
    clearTimeout(giveUp);
  }
}
