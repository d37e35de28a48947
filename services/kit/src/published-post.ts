import { z } from 'zod';
import { write, type Context, type Viewer } from './context.js';
import { messageOf, notFound, unavailable } from './errors.js';
import type { Transaction } from './events/store.js';
import { isDeleted } from './events/tombstones.js';
import { isId } from './input.js';
import { routeOf } from './settings.js';

const query = 'query PublishedPost($id: ID!) { post(id: $id) { author { id } } }';
const reply = z.object({
  data: z.object({ post: z.object({ author: z.object({ id: z.string() }) }).nullable() }),
  errors: z.never().optional(),
});

/** Sends no token, so that a draft is as absent as a post that never was. */
async function ask({ settings }: Context, id: string): Promise<z.output<typeof reply>> {
  const response = await fetch(routeOf(settings, 'posts', 'graphql'), {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables: { id } }),
    redirect: 'error',
    signal: AbortSignal.timeout(10_000),
  });
  const answer = reply.safeParse(await response.json());
  if (!answer.success) throw new Error(`it answered ${response.status} with no post`);
  return answer.data;
}

/** Like `write`, for a change that refers to a post. No such change outlives the post. */
export async function writeAboutPost<Result>(
  context: Context,
  id: string,
  work: (tx: Transaction, viewer: Viewer, post: { authorId: string }) => Promise<Result>,
): Promise<Result> {
  if (!isId(id)) throw notFound('published post');
  const { data } = await ask(context, id).catch((error: unknown) => {
    context.log(`Could not ask posts about a post: ${messageOf(error)}`);
    throw unavailable('The posts service');
  });
  return write(context, async (tx, viewer) => {
    if (!data.post || (await isDeleted(tx, 'post', id))) throw notFound('published post');
    return work(tx, viewer, { authorId: data.post.author.id });
  });
}
