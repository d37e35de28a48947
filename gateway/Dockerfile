# Weft itself, for any graph. From the repository's root: docker build -f gateway/Dockerfile .

FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.base.json ./
COPY gateway gateway
RUN node_modules/.bin/tsc -b gateway && npm run build:console

FROM node:24-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --omit=dev

FROM node:24-slim
COPY --from=dependencies /app /app
COPY --from=build /app/gateway/dist /app/gateway/dist
ENV NODE_ENV=production PORT=4000
USER 1000:1000
# Mount supergraph.yaml and weft.yaml here. A volume on .weft takes this folder's owner.
WORKDIR /home/node
RUN mkdir .weft
EXPOSE 4000
HEALTHCHECK --interval=5s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/health/ready`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/gateway/dist/cli/main.js"]
CMD ["serve", "--host", "0.0.0.0"]
