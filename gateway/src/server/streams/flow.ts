/** A client with this much waiting for it when the next message is due is disconnected. */
export const mostUnreadBytes = 8 * 2 ** 20;

/** Apollo's multipart protocol asks for a heartbeat every five seconds. */
export function heartbeatInterval(clientTimeout: number): number {
  return Math.min(5000, clientTimeout / 2);
}
