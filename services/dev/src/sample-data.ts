// `npm run sample-data`
import {
  logAs,
  openDatabase,
  readSettings,
  runProcess,
  serviceNames,
  StartError,
} from '@weft-blog/kit';
import { describeLogins } from './sample/logins.js';
import { takesSample } from './sample/contents.js';
import { contentsOf, loadSample } from './sample/load.js';
import { loadService } from './services.js';

const log = logAs('sample-data');

await runProcess(log, async () => {
  const settings = readSettings(process.env);
  const opened = [];
  try {
    for (const name of serviceNames) {
      opened.push({ name, database: await openDatabase(await loadService[name](), settings, log) });
    }
    const contents = await Promise.all(
      opened.map(({ name, database }) => contentsOf(database, name)),
    );
    if (!takesSample(contents)) {
      throw new StartError(
        'The blog already has data of its own. Point DATA_DIR or DATABASE_URL at an empty database.',
      );
    }
    for (const { name, database } of opened) await loadSample(database, name);
    console.log(
      contents.includes('empty') ? 'Added the sample data.' : 'The sample data is already there.',
    );
    console.log(describeLogins());
  } finally {
    await Promise.all(opened.map(({ database }) => database.close()));
  }
});
