import { lookup } from 'node:dns';
import type { LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';

/** Raised in place of connecting. */
export class PrivateAddress extends Error {}

/** False for loopback, private, link-local, shared, multicast and reserved addresses, in any IPv6 wrapping too. */
export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  // All global IPv6 addresses lie in 2000::/3; the library calls the unassigned rest unicast as well.
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || address.toByteArray()[0] >> 5 === 1);
}

/** A socket connects to what its lookup returns, so a name cannot change between the check and the connection. */
export function publicOnly(resolve: typeof lookup = lookup): LookupFunction {
  return (hostname, options, done) => {
    resolve(hostname, { ...options, all: true }, (error, addresses) => {
      if (error) done(error, '');
      else if (!addresses.every(({ address }) => isPublicAddress(address))) done(new PrivateAddress(), '');
      else if (options.all) done(null, addresses);
      else done(null, addresses[0].address, addresses[0].family);
    });
  };
}
