import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { bookshop, markup, threeSubgraphs } from './bookshop.js';
import { chromiumPath, launchBrowser, openConsole, rowsOf } from './browser.js';
import { startGateway } from './gateway.js';
import { auth, bearer } from './tokens.js';

vi.setConfig({ testTimeout: 120_000, hookTimeout: 240_000 });

const token = 'an-admin-token-for-tests';
const from = (name) => ({ 'apollographql-client-name': name });

// One visit, in order: from a gateway with no calls to one that is out of reach.
describe.skipIf(!chromiumPath)('the console outside --dev', () => {
  const { subgraphs, config, mock } = bookshop();
  let browser, gateway, ui, page;

  beforeAll(async () => {
    const own = { ...config, console: true, admin: { token } };
    gateway = await startGateway({ subgraphs, mock, config: own });
    browser = await launchBrowser();
    ui = await openConsole(browser, gateway.origin, { colorScheme: 'dark' });
    page = ui.page;
  });
  afterEach(() => expect(ui.troubles.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), gateway?.close()]));

  const region = (name) => page.getByRole('region', { name, exact: true });
  const health = () =>
    region('Subgraphs')
      .getByRole('button')
      .evaluateAll((cards) => cards.map((card) => card.innerText.split('\n', 2).join(': ')));
  async function giveToken(text) {
    await page.getByLabel('Admin token').fill(text);
    await page.keyboard.press('Enter');
  }
  async function table(name) {
    await region('Breakdown').getByRole('button', { name }).press('Enter');
    return rowsOf(region('Breakdown'));
  }

  test('Plan, Graph and Usage ask for the admin token, and refuse a wrong one', async () => {
    await page.getByText('Introspection is off').waitFor();
    for (const view of ['Plan', 'Graph', 'Usage']) {
      await ui.show(view);
      await page.locator('[aria-current="page"]', { hasText: view }).waitFor();
      await page.getByText('This view needs the admin token').waitFor();
    }
    await giveToken('wrong');
    await page.getByText('The gateway refused that token.').waitFor();
    expect(await page.content()).not.toMatch(/reviews|Book/);
  });

  test('with the token, they say that there is no data yet', async () => {
    await giveToken(token);
    await page.getByText('No usage yet').waitFor();
    await ui.show('Graph');
    await expect
      .poll(health)
      .toEqual([
        'books: No calls yet',
        'people: No calls yet',
        'reviews: No calls yet',
        'ticker: Up',
      ]);
  });

  test('Plan times a run, and the admin token reaches no subgraph', async () => {
    await ui.show('Plan');
    await ui.write('query Who { header(name: "authorization") }');
    expect(await ui.run()).toEqual({ data: { header: null } });
    await page.getByRole('heading', { name: /^1 fetch from 1 subgraph in [\d.]+ m?s$/ }).waitFor();
    expect(JSON.stringify(gateway.subgraphs.books.requests)).not.toContain(token);
  });

  test('Graph follows the health of the subgraphs', async () => {
    await ui.show('Graph');
    const { reviews } = gateway.subgraphs;
    reviews.intercept = (_request, response) => response.writeHead(500).end();
    await gateway.query(threeSubgraphs, {}, from('web'));
    await expect
      .poll(health)
      .toEqual(['books: Up', 'people: Up', 'reviews: Failing', 'ticker: Up']);
    reviews.intercept = undefined;
    await gateway.query(threeSubgraphs, {}, from('web'));
    await expect.poll(health).toContain('reviews: Up');
  });

  test('Graph says who owns and extends each type and field, and shows markup as text', async () => {
    const roles = (type) => region(`Type ${type}`).locator('dt, dd').allTextContents();
    await region('Types')
      .getByRole('button', { name: /^Author/ })
      .press('Enter');
    await expect
      .poll(() => roles('Author'))
      .toEqual(['Owned by', 'people', 'Referred to by', 'books']);
    await page.getByLabel('Find a type or field').fill('book.rev');
    await expect.poll(() => roles('Book')).toEqual(['Owned by', 'books', 'Extended by', 'reviews']);
    expect(await region('Types').getByRole('button').count()).toBe(1);
    const fields = await rowsOf(region('Type Book'));
    expect(fields).toContainEqual(['reviews', '[String!]', 'reviews', '']);
    expect(fields).toContainEqual(['isbn', 'String', 'books', 'deprecated']);
    expect(fields).toContainEqual(['title', 'String', 'books', expect.stringContaining(markup)]);
    expect(await page.locator('.page').locator('img, b').count()).toBe(0);
  });

  test('Usage has calls, errors and latency by operation, field and client', async () => {
    await gateway.query('query Old { books { isbn author { fault } } }', {}, from(markup));
    await ui.show('Usage');
    const time = expect.stringMatching(/^[\d.]+ m?s$/);
    await expect
      .poll(() => page.locator('.total dd').allTextContents())
      .toEqual(['4', '2 (50%)', time, time]);
    expect(await table(/^Operations/)).toEqual(
      expect.arrayContaining([
        ['Shelf', 'web', '', '2', '1', time, time],
        ['Who', 'weft-console', '', '1', '0', time, time],
        ['Old', markup, '', '1', '1', time, time],
      ]),
    );
    expect(await table(/^Fields/)).toContainEqual([
      'Book.reviews',
      'web',
      '',
      '2',
      '1',
      time,
      time,
    ]);
    expect(await table(/^Clients/)).toContainEqual([markup, '', '', '1', '1', time, time]);
    expect(await page.locator('.page').locator('img, b').count()).toBe(0);
  });

  test('Usage lists deprecated and unused fields', async () => {
    expect(await table(/^Deprecated/)).toEqual([
      ['Book.isbn', `${markup} (Old) · Use id.`, '', '1'],
    ]);
    const unused = await table(/^Unused/);
    expect(unused).toContainEqual(['Book.shelf', 'Shelves are gone.']);
    expect(unused.flat()).not.toContain('Book.title');
    await page.getByLabel('Filter').fill('echo');
    await expect.poll(() => rowsOf(region('Breakdown'))).toEqual([['Query.echo', '']]);
  });

  test('Usage charts the whole window, and calls as they come', async () => {
    const chart = (name) => page.getByRole('img', { name }).waitFor();
    await chart('Calls and errors: peak 4 calls');
    await chart(/^Mean latency: peak [\d.]+ m?s$/);
    await ui.button('Live').click();
    await chart('Calls and errors: peak 0 calls');
    await gateway.query('{ inStock }');
    await chart('Calls and errors: peak 1 call');
  });

  test('Tab and Enter reach every view', async () => {
    await page.getByRole('link', { name: 'Explore', exact: true }).press('Enter');
    await region('Operation Editor').waitFor();
    for (const name of ['Query plan', 'Subgraphs', 'Breakdown']) {
      await page.keyboard.press('Tab');
      await page.keyboard.press('Enter');
      await region(name).waitFor();
    }
  });

  test('the theme follows the system until one is chosen, in the editor too', async () => {
    await ui.show('Explore');
    const themes = () =>
      page
        .locator('.console, .graphiql-container, .monaco-editor[data-uri]')
        .evaluateAll((parts) => [
          ...new Set(
            parts.map(
              ({ dataset, classList }) =>
                dataset.theme ?? (classList.contains('vs-dark') ? 'dark' : 'light'),
            ),
          ),
        ]);
    await expect.poll(themes).toEqual(['dark']);
    await page.emulateMedia({ colorScheme: 'light' });
    await expect.poll(themes).toEqual(['light']);
    await ui.button('Use dark theme').press('Enter');
    await expect.poll(themes).toEqual(['dark']);
  });

  test('the token outlasts a reload, and without it Explore still runs', async () => {
    await page.reload();
    await ui.button('Forget admin token').click();
    await page.getByText('Introspection is off').waitFor();
    await ui.write('{ echo(text: "hi") }');
    expect(await ui.run()).toEqual({ data: { echo: 'hi' } });
    expect(await page.evaluate(() => JSON.stringify([sessionStorage, localStorage]))).not.toContain(
      token,
    );
  });

  test('it says when the gateway is away, and when it is back', async () => {
    const banner = page.getByRole('alert').filter({ hasText: 'The gateway is not answering' });
    // Stopping the gateway would leave the page polling a port that another test may get.
    const isData = ({ pathname }) => !pathname.startsWith('/console/');
    await page.route(isData, (route) => route.abort('connectionrefused'));
    await banner.waitFor();
    expect((await ui.run()).errors).toEqual([{ message: 'The gateway is not answering.' }]);
    await page.unrouteAll({ behavior: 'wait' });
    await page.getByText('Ready', { exact: true }).waitFor();
    expect(await banner.count()).toBe(0);
  });

  test("with no admin token set the views are off, and a client's token loads the docs", async ({
    onTestFinished,
  }) => {
    const own = { console: true, introspection: true, auth: { ...auth, required: true } };
    const closed = await startGateway({ subgraphs, config: own });
    onTestFinished(closed.close);
    const visit = await openConsole(browser, `${closed.origin}/#graph`);
    onTestFinished(visit.close);
    await visit.page.getByText('This view is off').waitFor();
    await visit.show('Explore');
    await visit.write('{ echo(text: "hi") }');
    expect((await visit.run()).errors[0].extensions.code).toBe('UNAUTHENTICATED');
    await visit.page.getByLabel('Authorization').fill((await bearer()).authorization);
    await visit.button('Show Documentation Explorer').click();
    await visit.page.getByRole('complementary').getByText('Author', { exact: true }).waitFor();
    expect(await visit.run()).toEqual({ data: { echo: 'hi' } });
    expect(visit.troubles).toEqual([]);
  });
});
