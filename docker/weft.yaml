# yaml-language-server: $schema=../gateway/weft.schema.json
introspection: true
console: true

admin:
  token: ${env.WEFT_ADMIN_TOKEN}

redis:
  url: ${env.REDIS_URL}

# The rest is as in ../weft.yaml, which explains it.
auth:
  jwt:
    jwksUrl: ${env.USERS_URL:-http://127.0.0.1:4001/graphql}/../.well-known/jwks.json
    issuer: weft-blog
    audience: weft-blog

limits:
  cost: { max: 50000 }

subgraphDefaults:
  headers:
    forward: [authorization]
