import { createServer, type RequestListener, type Server } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

/** A load balancer goes on sending for a moment after a replica is told to stop. */
const quiet = { pauses: 10, milliseconds: 20 };
const maxLingerMilliseconds = 3000;
const maxFinishMilliseconds = 15_000;

/** An HTTP server that can stop without failing a request. */
export class DrainingServer {
  readonly server: Server;
  draining = false;
  /** Counted in pauses, not by the clock: a stalled process has not yet read what it was sent. */
  private quietPauses = 0;

  constructor(handle: RequestListener) {
    // Longer than clients keep an idle socket, so that none is closed just as it is reused.
    this.server = createServer({ keepAliveTimeout: 65_000 }, (request, response) => {
      this.quietPauses = 0;
      if (this.draining) response.setHeader('connection', 'close');
      handle(request, response);
    }).on('connection', () => (this.quietPauses = 0));
  }

  async drain(): Promise<void> {
    this.draining = true;
    const deadline = performance.now() + maxLingerMilliseconds;
    while (this.quietPauses++ < quiet.pauses && performance.now() < deadline) {
      await sleep(quiet.milliseconds);
    }
    const sweep = setInterval(() => this.server.closeIdleConnections(), 50);
    const giveUp = setTimeout(() => this.server.closeAllConnections(), maxFinishMilliseconds);
    await new Promise((resolve) => this.server.close(resolve));
    clearInterval(sweep);
    clearTimeout(giveUp);
  }
}
