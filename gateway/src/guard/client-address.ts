import { BlockList, isIP, SocketAddress } from 'node:net';
import type { RequestContext } from '../core/context.js';

/** Who a request is from: the nearest address on its way here that is not a trusted proxy's. */
export function clientAddressReader(
  trustedProxies: readonly string[],
): (context: RequestContext) => string {
  const proxies = new BlockList();
  for (const entry of trustedProxies) {
    const [address = '', bits] = entry.split('/');
    if (bits === undefined) proxies.addAddress(address, familyOf(address));
    else proxies.addSubnet(address, Number(bits), familyOf(address));
  }
  return ({ remoteAddress = '', headers }) => {
    const forwarded = trustedProxies.length > 0 && headers['x-forwarded-for'];
    const hops = forwarded ? String(forwarded).split(',') : [];
    let address = remoteAddress;
    // Each proxy appends, so all to the left of the first stranger is that stranger's own claim.
    while (hops.length > 0 && proxies.check(address, familyOf(address))) {
      const hop = withoutPort(hops.pop() ?? '');
      if (!isIP(hop)) break;
      address = hop;
    }
    return address.includes(':') ? ipv6Client(address) : address;
  };
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}

function withoutPort(hop: string): string {
  return hop.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
}

/** One IPv6 client holds a whole /64, and could take a new address for each request. */
function ipv6Client(written: string): string {
  const { address } = new SocketAddress({ address: written.replace(/%.*/, ''), family: 'ipv6' });
  if (address.includes('.')) return address.slice(address.lastIndexOf(':') + 1);
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const zeros = Array<string>(8 - head.length - tail.length).fill('0');
  return `${[...head, ...zeros, ...tail].slice(0, 4).join(':')}::/64`;
}
