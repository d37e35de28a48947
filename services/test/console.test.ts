import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { chromiumPath, launchBrowser, openConsole } from '../../gateway/test/browser.js';
import { useBlog } from './fixtures.js';

vi.setConfig({ testTimeout: 120_000, hookTimeout: 240_000 });

describe.skipIf(!chromiumPath)("the blog's console", () => {
  const blog = useBlog({ gateway: { dev: true } });
  let ui;

  beforeAll(async () => {
    const browser = await launchBrowser();
    ui = await openConsole(browser, blog.origin);
    return () => browser.close();
  });
  afterEach(() => expect(ui.troubles.splice(0)).toEqual([]));

  const examples = () => ui.page.getByRole('region', { name: 'Examples' });
  async function open(name) {
    await examples().getByText(name, { exact: true }).click();
    await examples().locator('[aria-current="true"] strong', { hasText: name }).waitFor();
  }
  async function run(name) {
    await open(name);
    const { data, errors } = await ui.run();
    expect(errors).toBeUndefined();
    return data;
  }
  async function comment(body) {
    const mutation = `mutation ($body: String!) { createComment(input: { postId: 120, body: $body }) { id } }`;
    await blog.data(mutation, { body }, await blog.as(1));
  }

  test('opens with a query that runs', async () => {
    expect(await ui.operation()).toMatch(/^query FrontPage/);
    const { data, errors } = await ui.run();
    expect(errors).toBeUndefined();
    expect(data.posts).toHaveLength(20);
  });

  test('offers the examples that these tests run', async () => {
    expect((await examples().locator('strong').allTextContents()).join(' ')).toBe(
      'FrontPage Search LogIn MyFeed AddComment NewComments LiveComments Deferred',
    );
  });

  test('Search and Deferred give posts', async () => {
    expect((await run('Search')).posts).not.toEqual([]);
    const post = { title: expect.any(String), comments: expect.any(Array) };
    expect((await run('Deferred')).posts).toEqual([post, post, post]);
  });

  test('LogIn gives a token, with which MyFeed and AddComment work', async () => {
    expect((await run('MyFeed')).me).toBeNull();
    const { logIn } = await run('LogIn');
    await ui.button('Use the token in this result').click();
    const { me } = await run('MyFeed');
    expect(me).toMatchObject({ name: logIn.user.name, email: expect.stringContaining('@') });
    expect(me.feed).toHaveLength(5);
    expect((await run('AddComment')).createComment.body).toBe('Hello from the console!');
    const stored = await ui.page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
    expect(stored).not.toContain(logIn.token);
  });

  test('NewComments shows a comment as it is written', async () => {
    await open('NewComments');
    await ui.start();
    // Nothing tells when the service has subscribed, so comments are written until one arrives.
    await expect
      .poll(() => comment('Anyone there?').then(ui.result), { interval: 250, timeout: 60_000 })
      .toMatchObject({ data: { commentAdded: { body: 'Anyone there?', author: {}, post: {} } } });
    await ui.button('Stop operation').click();
  });

  test('LiveComments counts a new comment', async () => {
    const { post } = await blog.data('{ post(id: 120) { commentCount } }');
    const shown = async () => (await ui.result())?.data.post.commentCount;
    await open('LiveComments');
    await ui.start();
    await expect.poll(shown).toBe(post.commentCount);
    await comment('One more');
    await expect.poll(shown).toBe(post.commentCount + 1);
    await ui.button('Stop operation').click();
  });

  test('an example does not replace an edited operation', async () => {
    await ui.write('query Mine { __typename }');
    await ui.button('Mine').waitFor();
    await open('Search');
    await ui.button('Mine').click();
    await expect.poll(ui.operation).toBe('query Mine { __typename }');
  });
});
