import type { Service, ServiceName } from '@weft-blog/kit';

export const loadService: Record<ServiceName, () => Promise<Service>> = {
  users: async () => (await import('@weft-blog/users')).users,
  posts: async () => (await import('@weft-blog/posts')).posts,
  comments: async () => (await import('@weft-blog/comments')).comments,
  admin: async () => (await import('@weft-blog/admin')).admin,
};
