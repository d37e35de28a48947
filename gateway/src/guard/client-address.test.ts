import { expect, test } from 'vitest';
import { contextOf } from '../../test/values.js';
import { clientAddressReader } from './client-address.js';

const addressOf = clientAddressReader(['10.0.0.0/8', '::1']);

test.each([
  ['192.0.2.1', undefined, '192.0.2.1'],
  ['192.0.2.1', '192.0.2.2', '192.0.2.1'],
  ['10.0.0.1', undefined, '10.0.0.1'],
  ['10.0.0.1', '192.0.2.9, 192.0.2.2', '192.0.2.2'],
  ['10.0.0.1', '192.0.2.9,192.0.2.2 , 10.1.1.1', '192.0.2.2'],
  ['10.0.0.1', '192.0.2.2:5000', '192.0.2.2'],
  ['10.0.0.1', '192.0.2.9, unknown', '10.0.0.1'],
  ['::ffff:10.0.0.1', '192.0.2.2', '192.0.2.2'],
  ['::ffff:192.0.2.1', '192.0.2.2', '192.0.2.1'],
  ['::1', '[2001:DB8::7]:5000', '2001:db8:0:0::/64'],
  ['::1', '::ffff:c000:202', '192.0.2.2'],
  ['2001:db8:1:2:3:4:5:6', undefined, '2001:db8:1:2::/64'],
  ['fe80::1%eth0', undefined, 'fe80:0:0:0::/64'],
])('from %s, forwarded for %s, the client is %s', (remoteAddress, forwarded, client) => {
  const headers = { 'x-forwarded-for': forwarded };
  expect(addressOf(contextOf({ remoteAddress, headers }))).toBe(client);
});
