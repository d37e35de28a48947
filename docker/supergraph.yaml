# Each schema comes from the running service, so a service is deployed without the gateway.
federation_version: =2.9.0
subgraphs:
  users:
    routing_url: ${env.USERS_URL}
    schema:
      subgraph_url: ${env.USERS_URL}
  posts:
    routing_url: ${env.POSTS_URL}
    schema:
      subgraph_url: ${env.POSTS_URL}
  comments:
    routing_url: ${env.COMMENTS_URL}
    schema:
      subgraph_url: ${env.COMMENTS_URL}
  admin:
    routing_url: ${env.ADMIN_URL}
    schema:
      subgraph_url: ${env.ADMIN_URL}
