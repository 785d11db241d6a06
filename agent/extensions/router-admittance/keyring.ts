/** One router's own keys, and the authorities that it trusts. Only this file's importers load the curve library. */
import { createHash } from 'node:crypto';
import type { Address } from '../../../core/address.ts';
import { Drop } from '../../drops.ts';
import { type Icv, TLV_HEADER_OCTETS } from '../security/icv.ts';
import {
  isSignedBy,
  issueKey,
  pvtOf,
  SIGNATURE_OCTETS,
  type SigningKey,
  sign,
  type Verifier,
  verifierFor,
} from './eccsi.ts';
import { headerOf, type Identity, identifierOf, identityIn, serialOf } from './identity.ts';

const MOST_REMEMBERED = 8192;
const NOTHING = new Uint8Array(0);

export interface RouterKey extends SigningKey {
  readonly identity: Identity;
}

export function issueRouterKey(ksak: Uint8Array, identity: Identity, v?: Uint8Array): RouterKey {
  return { identity, ...issueKey(ksak, identifierOf(identity), v) };
}

export class Keyring {
  /** The first that fits an originator address signs for it. The authorities of all are trusted. */
  readonly keys: readonly RouterKey[];
  /** Addresses, names and serials, as text. */
  readonly revoked: ReadonlySet<string>;
  /** The most that an ICV TLV takes. */
  readonly icvOctets: number;
  /** Signatures that had to be calculated anew to be checked. */
  verifications = 0;
  readonly #authorities: readonly Uint8Array[];
  /** Only of keys that have signed something, so that made-up ones cannot push them out. */
  readonly #verifiers = new Map<string, Verifier>();
  /** Digests of all that a signature covered, so that nothing forged can pass for it or stand in its way. */
  readonly #verified = new Map<string, true>();

  constructor(keys: readonly RouterKey[], revoked: Iterable<Identity> = []) {
    this.keys = keys;
    this.revoked = new Set([...revoked].map((one) => `${one}`.toLowerCase()));
    const headerOctets = Math.max(0, ...keys.map(({ identity }) => headerOf(identity).length));
    this.icvOctets = TLV_HEADER_OCTETS + headerOctets + SIGNATURE_OCTETS;
    this.#authorities = [...new Map(keys.map(({ kpak }) => [textOf(kpak), kpak])).values()];
  }

  keyFor(originator: Address | undefined): RouterKey | undefined {
    return this.keys.find(({ identity }) => identity === originator || typeof identity === 'string');
  }

  /** An ICV value over `before`, its own header and `covered`. */
  sign(key: RouterKey, covered: Uint8Array, before: Uint8Array = NOTHING): Uint8Array {
    const header = headerOf(key.identity);
    return Buffer.concat([header, sign(key, Buffer.concat([before, header, covered]))]);
  }

  /** Who has signed for `address`, or why nobody has. */
  verify(icv: Icv, address: Address, covered: Uint8Array, before: Uint8Array = NOTHING): Identity | Drop {
    const identity = identityIn(icv, address);
    if (!identity) return new Drop('unknown-key', `${address} has a kind of key that no authority here issues`);
    const message = Buffer.concat([before, icv.header, covered]);
    if (icv.data.length !== SIGNATURE_OCTETS || !this.#isSigned(identifierOf(identity), message, icv.data)) {
      return new Drop('bad-signature', `not signed by ${identity} under a trusted authority`);
    }
    const names = this.revoked.size > 0 ? [`${address}`, `${identity}`, serialOf(pvtOf(icv.data))] : [];
    const revoked = names.find((name) => this.revoked.has(name.toLowerCase()));
    return revoked ? new Drop('revoked', `${revoked} is revoked`) : identity;
  }

  #isSigned(id: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean {
    const all = Buffer.concat([Uint8Array.of(id.length), id, signature, message]);
    const digest = createHash('sha256').update(all).digest('base64');
    if (this.#verified.has(digest)) return true;
    this.verifications++;
    if (!this.#calculate(id, message, signature)) return false;
    remember(this.#verified, digest, true);
    return true;
  }

  #calculate(id: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean {
    const pvt = pvtOf(signature);
    const name = textOf(pvt) + textOf(id);
    const known = this.#verifiers.get(name);
    if (known) return isSignedBy(known, message, signature);
    for (const kpak of this.#authorities) {
      const verifier = verifierFor({ kpak, id, pvt });
      if (!verifier || !isSignedBy(verifier, message, signature)) continue;
      remember(this.#verifiers, name, verifier);
      return true;
    }
    return false;
  }
}

/** The oldest makes room. */
function remember<T>(map: Map<string, T>, key: string, value: T): void {
  if (map.size >= MOST_REMEMBERED) map.delete(map.keys().next().value as string);
  map.set(key, value);
}

function textOf(octets: Uint8Array): string {
  return Buffer.from(octets).toString('latin1');
}
