import type { Config } from '../config/schema.js';
import type { RequestContext } from '../core/context.js';
import { refusal } from '../core/errors.js';
import type { SharedState } from '../state/shared.js';
import { clientAddressReader } from './client-address.js';

export type RateLimit = (context: RequestContext) => Promise<void>;

/** Undefined where `limits.rate` is not set. It runs after the caller has been identified. */
export async function createRateLimit(
  config: Config,
  state: SharedState,
): Promise<RateLimit | undefined> {
  if (!config.limits.rate) return undefined;
  const { requests, per } = config.limits.rate;
  const addressOf = clientAddressReader(config.trustedProxies);
  return async (context) => {
    const subject = context.caller?.subject;
    const client = subject === undefined ? `address:${addressOf(context)}` : `subject:${subject}`;
    const { count, resetsIn } = await state.count(`rate:${client}`, per);
    if (count <= requests) return;
    const seconds = String(Math.max(Math.ceil(resetsIn / 1000), 1));
    const message = `Too many requests. Try again in ${seconds} s.`;
    throw refusal('RATE_LIMITED', message, 429, { 'retry-after': seconds });
  };
}
