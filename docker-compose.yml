# The blog behind Weft. Run `node docker/make-secrets.js` once, then `docker compose up`.

x-node: &node
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  # Longer than a subgraph's timeout, so that a request under way can finish.
  stop_grace_period: 35s

x-service: &service
  <<: *node
  depends_on:
    postgres: { condition: service_healthy }

x-urls: &urls
  USERS_URL: http://users:4000/graphql
  POSTS_URL: http://posts:4000/graphql
  COMMENTS_URL: http://comments:4000/graphql
  ADMIN_URL: http://admin:4000/graphql

x-service-environment: &service-environment
  <<: *urls
  EVENT_SECRET: ${EVENT_SECRET:?run node docker/make-secrets.js}
  EVENT_WEBHOOKS: ${EVENT_WEBHOOKS:-}

services:
  gateway:
    <<: *node
    build: { context: ., dockerfile: gateway/Dockerfile }
    ports:
      - ${GATEWAY_ADDRESS:-127.0.0.1:4000}:4000
    environment:
      <<: *urls
      REDIS_URL: redis://:${REDIS_PASSWORD:?run node docker/make-secrets.js}@redis:6379
      WEFT_ADMIN_TOKEN: ${WEFT_ADMIN_TOKEN:?run node docker/make-secrets.js}
    volumes:
      - ./docker/supergraph.yaml:/home/node/supergraph.yaml:ro
      - ./docker/weft.yaml:/home/node/weft.yaml:ro
      - gateway:/home/node/.weft
    depends_on:
      redis: { condition: service_healthy }
      users: { condition: service_healthy }
      posts: { condition: service_healthy }
      comments: { condition: service_healthy }
      admin: { condition: service_healthy }

  users:
    <<: *service
    build: { context: ., dockerfile: services/users/Dockerfile }
    environment:
      <<: *service-environment
      DATABASE_URL: postgres://${POSTGRES_DB:-blog}_users:${USERS_DB_PASSWORD:?run node docker/make-secrets.js}@postgres:5432/${POSTGRES_DB:-blog}
      ADMIN_USERNAME: ${ADMIN_USERNAME:-admin}
      ADMIN_PASSWORD: ${ADMIN_PASSWORD:?run node docker/make-secrets.js}

  posts:
    <<: *service
    build: { context: ., dockerfile: services/posts/Dockerfile }
    environment:
      <<: *service-environment
      DATABASE_URL: postgres://${POSTGRES_DB:-blog}_posts:${POSTS_DB_PASSWORD:?run node docker/make-secrets.js}@postgres:5432/${POSTGRES_DB:-blog}

  comments:
    <<: *service
    build: { context: ., dockerfile: services/comments/Dockerfile }
    environment:
      <<: *service-environment
      DATABASE_URL: postgres://${POSTGRES_DB:-blog}_comments:${COMMENTS_DB_PASSWORD:?run node docker/make-secrets.js}@postgres:5432/${POSTGRES_DB:-blog}

  admin:
    <<: *service
    build: { context: ., dockerfile: services/admin/Dockerfile }
    environment:
      <<: *service-environment
      DATABASE_URL: postgres://${POSTGRES_DB:-blog}_admin:${ADMIN_DB_PASSWORD:?run node docker/make-secrets.js}@postgres:5432/${POSTGRES_DB:-blog}

  postgres:
    image: postgres:17
    restart: unless-stopped
    user: postgres
    environment:
      POSTGRES_DB: ${POSTGRES_DB:-blog}
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run node docker/make-secrets.js}
      USERS_DB_PASSWORD: ${USERS_DB_PASSWORD:?run node docker/make-secrets.js}
      POSTS_DB_PASSWORD: ${POSTS_DB_PASSWORD:?run node docker/make-secrets.js}
      COMMENTS_DB_PASSWORD: ${COMMENTS_DB_PASSWORD:?run node docker/make-secrets.js}
      ADMIN_DB_PASSWORD: ${ADMIN_DB_PASSWORD:?run node docker/make-secrets.js}
    volumes:
      - ./docker/roles.sql:/docker-entrypoint-initdb.d/roles.sql:ro
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: while roles.sql runs, the server answers on its socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, postgres]
      interval: 5s
      timeout: 5s
      start_period: 60s

  redis:
    image: redis:7
    restart: unless-stopped
    user: redis
    command:
      - redis-server
      - --appendonly
      - 'yes'
      - --requirepass
      - ${REDIS_PASSWORD:?run node docker/make-secrets.js}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?run node docker/make-secrets.js}
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, -e, -u, 'redis://redis:6379', ping]
      interval: 5s
      timeout: 5s
      start_period: 60s

volumes:
  gateway:
  postgres:
  redis:
