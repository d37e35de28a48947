// Chromium, for tests of the console.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { findProgram } from './parts.js';

export const chromiumPath = findProgram('chromium', 'chromium-browser', 'google-chrome');

/** Builds the console first, so that the tests see its source as it is now. */
export async function launchBrowser() {
  const build = fileURLToPath(new URL('../console/build.js', import.meta.url));
  await promisify(execFile)(process.execPath, [build]);
  const args = [
    '--disable-gpu',
    // Neither Chromium's own services nor a faulty page can reach another host.
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    '--no-proxy-server',
  ];
  return chromium.launch({ executablePath: chromiumPath, args, timeout: 100_000 });
}

/** Opens the console in a fresh profile. `troubles` gathers faults, and requests to other hosts. */
export async function openConsole(browser, url, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    reducedMotion: 'reduce',
    ...options,
  });
  context.setDefaultTimeout(55_000);
  const page = await context.newPage();
  const troubles = watchForTroubles(page, new URL(url).origin);
  await page.goto(url);
  return { page, troubles, ...controlsOf(page), close: () => context.close() };
}

function watchForTroubles(page, origin) {
  const troubles = [];
  page.context().on('request', (request) => {
    const url = new URL(request.url());
    if (/^(http|ws)/.test(url.protocol) && url.origin !== origin) troubles.push(url.href);
  });
  // Monaco, which is outside main.js, rejects the work that an edit makes needless.
  page.on('pageerror', ({ message, stack }) => {
    if (stack?.includes('/console/main.js') && message !== 'Canceled') troubles.push(stack);
  });
  page.on('console', (line) => {
    if (/Content.Security.Policy/i.test(line.text())) troubles.push(line.text());
  });
  return troubles;
}

/** Monaco draws only the lines in view, so text goes in and out through its models. */
function controlsOf(page) {
  async function modelOf(file) {
    const find = (name) =>
      globalThis.__MONACO?.editor.getModels().find(({ uri }) => uri.path.endsWith(name));
    return page.waitForFunction(find, file);
  }
  const read = async (file) => (await modelOf(file)).evaluate((model) => model.getValue());
  const set = async (file, text) =>
    (await modelOf(file)).evaluate((model, value) => model.setValue(value), text);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const result = async () => JSON.parse((await read('response.json')) || 'null');
  async function start() {
    await set('response.json', '');
    await button('Run operation').click();
  }
  return {
    button,
    result,
    operation: () => read('operation.graphql'),
    /** Fills the three editors. */
    async write(operation, { variables = {}, headers = {} } = {}) {
      await set('variables.json', JSON.stringify(variables));
      await set('request-headers.json', JSON.stringify(headers));
      await set('operation.graphql', operation);
    },
    start,
    /** Runs the operation to its end, and gives its result. */
    async run() {
      await start();
      await page.waitForFunction((model) => model.getValue(), await modelOf('response.json'));
      await button('Run operation').waitFor();
      return result();
    },
    show: (view) => page.getByRole('navigation', { name: 'Views' }).getByText(view).click(),
  };
}

/** The text of each cell of a table's body, by row. */
export function rowsOf(table) {
  return table
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}
