// The one change to Hive Gateway's defaults: it subscribes to subgraphs by WebSocket, as Weft does.
export const gatewayConfig = {
  transportEntries: { '*.http': { options: { subscriptions: { kind: 'ws' } } } },
};
