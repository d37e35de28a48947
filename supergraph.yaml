federation_version: =2.9.0
subgraphs:
  users:
    routing_url: ${env.USERS_URL:-http://127.0.0.1:4001/graphql}
    schema:
      file: services/users/schema.graphql
  posts:
    routing_url: ${env.POSTS_URL:-http://127.0.0.1:4002/graphql}
    schema:
      file: services/posts/schema.graphql
  comments:
    routing_url: ${env.COMMENTS_URL:-http://127.0.0.1:4003/graphql}
    schema:
      file: services/comments/schema.graphql
  admin:
    routing_url: ${env.ADMIN_URL:-http://127.0.0.1:4004/graphql}
    schema:
      file: services/admin/schema.graphql
