# yaml-language-server: $schema=gateway/weft.schema.json
examples: examples.graphql

auth:
  jwt:
    # USERS_URL ends in /graphql, and the keys lie beside it.
    jwksUrl: ${env.USERS_URL:-http://127.0.0.1:4001/graphql}/../.well-known/jwks.json
    issuer: weft-blog
    audience: weft-blog

limits:
  # Admits 100 posts with 100 comments each and their authors, but not a third list of 100.
  cost: { max: 50000 }

subgraphDefaults:
  headers:
    forward: [authorization]
