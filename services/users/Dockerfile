# From the repository's root: docker build -f services/users/Dockerfile .
# npm sees only the workspaces whose package.json is copied, and installs only what they need.

# The same in every service, so Docker builds it once.
FROM node:24-slim AS kit
WORKDIR /app
COPY package.json package-lock.json ./
COPY services/kit/package.json services/kit/
RUN npm ci --ignore-scripts --workspaces
COPY tsconfig.base.json ./
COPY services/tsconfig.base.json services/
COPY services/kit services/kit
RUN node_modules/.bin/tsc -b services/kit

FROM kit AS build
COPY services/users/package.json services/users/
RUN npm install --ignore-scripts --workspaces --no-save
COPY services/users services/users
RUN node_modules/.bin/tsc -b services/users

FROM node:24-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json ./
COPY services/kit/package.json services/kit/
COPY services/users/package.json services/users/
RUN npm ci --ignore-scripts --workspaces --omit=dev

FROM node:24-slim
COPY --from=dependencies /app /app
WORKDIR /app/services/kit
COPY --from=build /app/services/kit/dist dist
COPY services/kit/migrations migrations
WORKDIR /app/services/users
COPY --from=build /app/services/users/dist dist
COPY services/users/migrations migrations
COPY services/users/schema.graphql ./
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4000
USER 1000:1000
EXPOSE 4000
HEALTHCHECK --interval=5s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/health/ready`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
CMD ["node", "dist/main.js"]
