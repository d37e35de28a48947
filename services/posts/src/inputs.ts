import { text, webAddress } from '@weft-blog/kit';
import { z } from 'zod';

const fields = z.object({
  title: text(200).trim(),
  body: text(100_000),
  image: webAddress.nullish(),
  tags: z.array(text(50).trim(), 'must not be null').max(10, 'must have at most 10 tags'),
});
const post = fields.extend({ published: z.boolean() });

export type NewPost = z.output<typeof post>;
export const postArguments = z.object({ input: post });
export const postsArguments = z.object({
  inputs: z.array(post).max(100, 'must have at most 100 posts'),
});
export const patchArguments = z.object({ input: fields.partial() });
