import { sql, write, type Context } from '@weft-blog/kit';
import { lockPost } from './posts.js';

export function setLiked(context: Context, id: string, liked: boolean): Promise<void> {
  return write(context, async (tx, viewer) => {
    const { published, ...post } = await lockPost(tx, id, viewer);
    const changed = await tx.query(
      liked
        ? sql`insert into likes values (${id}, ${viewer.id}) on conflict do nothing returning 1`
        : sql`delete from likes where post_id = ${id} and user_id = ${viewer.id} returning 1`,
    );
    if (changed.length === 0 || !published) return;
    await tx.emit(liked ? 'post.liked' : 'post.unliked', [{ ...post, userId: viewer.id }]);
  });
}
