import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { bookshop, threeSubgraphs } from './bookshop.js';
import { chromiumPath, launchBrowser, openConsole } from './browser.js';
import { startGateway } from './gateway.js';

vi.setConfig({ testTimeout: 120_000, hookTimeout: 240_000 });

describe.skipIf(!chromiumPath)('the console', () => {
  const { stock, ...graph } = bookshop();
  let browser, gateway, ui, page;

  beforeAll(async () => {
    gateway = await startGateway({ ...graph, dev: true });
    browser = await launchBrowser();
    ui = await openConsole(browser, `${gateway.origin}/#plan`);
    page = ui.page;
    // By then the page has its schema.
    await page.getByText('The gateway answers this operation itself').waitFor();
  });
  afterEach(() => expect(ui.troubles.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), gateway?.close()]));

  describe('Explore', () => {
    beforeEach(() => ui.show('Explore'));

    test('sends variables', async () => {
      const variables = { text: 'é "😀"' };
      await ui.write('query ($text: String!) { echo(text: $text) }', { variables });
      expect(await ui.run()).toEqual({ data: { echo: 'é "😀"' } });
    });

    test('sends the authorization header, and those of the editor', async () => {
      const query = '{ who: header(name: "authorization") shop: header(name: "x-shop") }';
      const field = page.getByLabel('Authorization');
      await ui.write(query);
      expect((await ui.run()).data).toEqual({ who: null, shop: null });
      await field.fill('abc');
      await ui.write(query, { headers: { 'X-Shop': 'north' } });
      expect((await ui.run()).data).toEqual({ who: 'Bearer abc', shop: 'north' });
      await ui.write(query, { headers: { Authorization: 'Basic xyz' } });
      expect((await ui.run()).data.who).toBe('Basic xyz');
      await field.clear();
    });

    test('shows why an operation is refused, also a stream', async () => {
      for (const operation of ['{ nothing }', 'subscription { nothing }', '{ nothing @defer }']) {
        await ui.write(operation);
        expect((await ui.run()).errors[0].message).toMatch(/Cannot query field "nothing"/);
      }
    });

    test('has docs, in which markup is text', async () => {
      await ui.button('Show Documentation Explorer').click();
      const docs = page.getByRole('complementary', { name: 'Documentation Explorer' });
      await docs.getByText('Query', { exact: true }).first().click();
      await docs.getByText('Every book on sale.').click();
      await docs.getByRole('link', { name: 'Book', exact: true }).click();
      await docs.getByText('<b>bold</b>').first().waitFor();
      expect(await docs.locator('img, b').count()).toBe(0);
    });

    test('completes and runs by keyboard, and lets the focus out again', async () => {
      const frame = page
        .getByRole('region', { name: 'Operation Editor' })
        .locator('.graphiql-editor');
      const hasFocus = () => frame.evaluate((element) => element.matches(':focus'));
      await ui.write('{ inSt');
      await frame.press('Enter');
      await page.keyboard.press('Control+End');
      await page.keyboard.press('Control+Space');
      await page.locator('.suggest-widget.visible .focused', { hasText: 'inStock' }).waitFor();
      await page.keyboard.press('Enter');
      await expect.poll(ui.operation).toBe('{ inStock');
      await page.keyboard.type('}');
      await page.keyboard.press('Control+Enter');
      await expect.poll(ui.result).toEqual({ data: { inStock: stock.count } });
      await expect.poll(() => page.keyboard.press('Escape').then(hasFocus)).toBe(true);
      await page.keyboard.press('Tab');
      expect(await frame.evaluate((element) => element.matches(':focus-within'))).toBe(false);
    });

    test('follows a subscription until it is stopped', async () => {
      await ui.write('subscription { sold { id } }');
      await ui.start();
      const seen = new Set();
      const countEvents = async () => {
        const event = await ui.result();
        return event ? seen.add(event.data.sold.id).size : 0;
      };
      await expect.poll(countEvents).toBeGreaterThan(1);
      const ended = page.waitForEvent('requestfailed', (sent) => sent.url() === gateway.url);
      await ui.button('Stop operation').click();
      await ended;
    });

    test('keeps a @live query current, with its headers, also behind another view', async () => {
      const headers = { 'x-shop': 'south' };
      await ui.write('query @live { inStock header(name: "x-shop") }', { headers });
      await ui.start();
      await expect.poll(ui.result).toEqual({ data: { inStock: stock.count, header: 'south' } });
      await ui.show('Graph');
      stock.count++;
      await expect.poll(ui.result).toEqual({ data: { inStock: stock.count, header: 'south' } });
      await ui.show('Explore');
      await ui.button('Stop operation').click();
    });

    test('shows the first part of a @defer query before the rest', async () => {
      let release;
      stock.reviews = new Promise((resolve) => (release = () => resolve(['Fine'])));
      try {
        await ui.write('{ books { title ... @defer { reviews } } }');
        await ui.start();
        await expect.poll(ui.result).toEqual({ data: { books: [{ title: 'Emma' }] } });
      } finally {
        release();
      }
      await expect
        .poll(ui.result)
        .toEqual({ data: { books: [{ title: 'Emma', reviews: ['Fine'] }] } });
    });
  });

  describe('Plan', () => {
    const plan = () => page.getByRole('region', { name: 'Query plan' });
    const times = () => plan().locator('.fetch .time').allTextContents();
    const steps = () =>
      plan()
        .getByRole('group')
        .evaluateAll((groups) =>
          groups.map((group) => [
            group.querySelector('h3').textContent,
            ...[...group.querySelectorAll('strong')].map((name) => name.textContent).sort(),
          ]),
        );
    const time = expect.stringMatching(/^[\d.]+ m?s$/);
    beforeEach(() => ui.show('Plan'));

    test('draws each fetch, what runs in parallel, and after a run the times', async () => {
      const sent = gateway.subgraphs.books.requests.length;
      await ui.write(threeSubgraphs);
      await expect.poll(steps).toEqual([
        ['Step 1', 'books'],
        ['Step 2 · 2 in parallel', 'people', 'reviews'],
      ]);
      expect(await times()).toEqual(['', '', '']);
      const shelves = gateway.subgraphs.books.requests.slice(sent);
      expect(shelves.filter(({ query }) => query.includes('Shelf'))).toEqual([]);

      await plan()
        .getByRole('button', { name: /^people/ })
        .press('Enter');
      await plan().getByRole('heading', { name: 'Sent to people' }).waitFor();
      expect(await plan().locator('pre').textContent()).toMatch(/on Author \{\s+name/);

      await ui.run();
      await expect.poll(times).toEqual([time, time, time]);
      await ui.write('{ books { reviews } }');
      await expect.poll(times).toEqual(['', '']);
    });

    test('follows the variables', async () => {
      const query = 'query ($all: Boolean!) { books { title reviews @include(if: $all) } }';
      await ui.write(query, { variables: { all: false } });
      await expect.poll(steps).toEqual([['Step 1', 'books']]);
      await ui.write(query, { variables: { all: true } });
      await expect.poll(steps).toEqual([
        ['Step 1', 'books'],
        ['Step 2', 'reviews'],
      ]);
    });

    test('marks a fetch that failed', async ({ onTestFinished }) => {
      const { reviews } = gateway.subgraphs;
      reviews.intercept = (_request, response) => response.end('<html>');
      onTestFinished(() => void (reviews.intercept = undefined));
      await ui.write('query Broken { books { reviews } }');
      await ui.run();
      await expect.poll(times).toEqual([time, expect.stringMatching(/^bad response, /)]);
    });

    test('draws streams, and says why an operation has no plan', async () => {
      await ui.write('subscription { sold { id } }');
      await expect.poll(steps).toEqual([['Step 1', 'ticker']]);
      await ui.write('{ books { title ... @defer { reviews } } }');
      await expect.poll(steps).toEqual([
        ['Step 1', 'books'],
        ['Step 2', 'reviews'],
      ]);
      await ui.write('{ nothing }');
      await expect
        .poll(() => plan().textContent())
        .toMatch(/no plan.*Cannot query field "nothing"/);
    });
  });
});
