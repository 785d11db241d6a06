/**
 * Who a key belongs to (RFC 7859 §4.3): an originator address under ECCSI-ADDR, or a name under ECCSI.
 *
 * Both kinds of identifier are bare octets. If an address could pass for a name, its key would sign for every router and
 * escape its revocation. So a name begins with an octet that no address with a key may, and an address has no key id.
 */
import { createHash } from 'node:crypto';
import type { Address } from '../../../core/address.ts';
import { type Icv, icvHeader, keyIdOf } from '../security/icv.ts';

export type Identity = Address | string;

/** RFC 7859 §5 */
const ECCSI = 7;
const ECCSI_ADDR = 8;
const NAME_MARK = 0xff;

export const NAME_RULE = 'a name of up to 32 letters, digits, dots and hyphens that begins with a letter';

/** Not what looks like a serial without its prefix, which would revoke nothing. */
export function isName(text: string): boolean {
  return /^[a-z][a-z\d.-]{0,31}$/i.test(text) && !/^[\da-f]{16}$/i.test(text);
}

export function mayHaveKey(address: Address): boolean {
  return address.isHost && address.isRoutable && address.octets[0] !== NAME_MARK;
}

export function isEccsi({ cryptographicFunction }: Icv): boolean {
  return cryptographicFunction === ECCSI || cryptographicFunction === ECCSI_ADDR;
}

/** RFC 6507's ID. */
export function identifierOf(identity: Identity): Uint8Array {
  return typeof identity === 'string' ? Uint8Array.of(NAME_MARK, ...Buffer.from(identity)) : identity.octets;
}

export function headerOf(identity: Identity): Uint8Array {
  return typeof identity === 'string'
    ? icvHeader(ECCSI, identifierOf(identity))
    : icvHeader(ECCSI_ADDR, Uint8Array.of());
}

/** Whose key an ICV on something of `address` claims. Undefined if no authority issues such a key. */
export function identityIn(icv: Icv, address: Address): Identity | undefined {
  const { cryptographicFunction } = icv;
  const keyId = keyIdOf(icv);
  if (cryptographicFunction === ECCSI_ADDR) return keyId.length === 0 && mayHaveKey(address) ? address : undefined;
  const name = Buffer.from(keyId.subarray(1)).toString('latin1');
  return cryptographicFunction === ECCSI && keyId[0] === NAME_MARK && isName(name) ? name : undefined;
}

/** Tells one key from another of the same identity. */
export function serialOf(pvt: Uint8Array): string {
  return `key:${createHash('sha256').update(pvt).digest('hex').slice(0, 16)}`;
}
