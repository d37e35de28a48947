// One service, as the supervisor runs it: like the service's own main.ts, with a pause for sample data.
import { once } from 'node:events';
import { logAs, runProcess, serveUntilStopped, serviceNames, StartError } from '@weft-blog/kit';
import type { Report } from './messages.js';
import { contentsOf, loadSample } from './sample/load.js';
import { loadService } from './services.js';

const name = serviceNames.find((known) => known === process.argv[2]);
if (!name) throw new Error('Expected the name of a service.');

const tell = (report: Report) => new Promise((resolve) => process.send?.(report, resolve));

await runProcess(logAs(name), async () => {
  try {
    await serveUntilStopped(await loadService[name](), {
      async onOpened(database) {
        const answer = once(process, 'message');
        await tell({ state: 'opened', contents: await contentsOf(database, name) });
        const [addSample] = await answer;
        if (addSample) await loadSample(database, name);
      },
      onReady: () => tell({ state: 'ready' }),
    });
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    await tell({ state: 'failed', reason: error.message });
  }
});
