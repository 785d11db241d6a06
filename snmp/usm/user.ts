/** Signs, verifies, encrypts and decrypts messages (RFC 3414 §3, RFC 3826 §3, RFC 7860 §4). */
import { createCipheriv, createDecipheriv, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { encodeV3Message, type V3Header, type V3Message } from '../codec/message.ts';
import { decodeScopedPdu, encodeScopedPdu, NO_OCTETS, type ScopedPdu } from '../codec/pdu.ts';
import type { SecurityLevel, UsmCredentials } from '../credentials.ts';
import { type Algorithm, AUTH_ALGORITHMS, type AuthAlgorithm, PRIV_ALGORITHMS } from './algorithms.ts';
import { localiseKeys, securityLevelOf } from './keys.ts';

const SALT_OCTETS = 8;

/** RFC 3826 §3.1.2.1: a counter that starts at random. All engines of a process share it, so none repeats a salt. */
const salt = randomBytes(SALT_OCTETS);
const iv = Buffer.alloc(16);
const hmac = Buffer.alloc(64);

/** A message that needs no key. */
export function encodeUnsecured(header: V3Header, scoped: ScopedPdu): Uint8Array {
  return encodeV3Message(header, NO_OCTETS, NO_OCTETS, encodeScopedPdu(scoped)).datagram;
}

/** One user's keys for one authoritative engine. They are private fields, so logging the object shows none. */
export class UsmUser {
  readonly name: Uint8Array;
  /** The highest that the keys allow. */
  readonly level: SecurityLevel;
  readonly #auth: AuthAlgorithm;
  readonly #authKey: Uint8Array;
  readonly #blankDigest: Uint8Array;
  readonly #priv: Algorithm;
  readonly #privKey: Uint8Array;

  constructor(credentials: UsmCredentials, engineId: Uint8Array) {
    const keys = localiseKeys(credentials, engineId);
    this.name = new TextEncoder().encode(keys.user);
    this.level = securityLevelOf(keys);
    this.#auth = AUTH_ALGORITHMS[keys.authProtocol];
    this.#authKey = keys.authKey ?? NO_OCTETS;
    this.#blankDigest = new Uint8Array(this.#auth.digestOctets);
    this.#priv = PRIV_ALGORITHMS[keys.privProtocol];
    this.#privKey = keys.privKey ?? NO_OCTETS;
  }

  supports(level: SecurityLevel): boolean {
    return level === this.level || level === 'noAuthNoPriv' || this.level === 'authPriv';
  }

  /** The whole message, secured at the header's level. */
  seal(header: V3Header, scoped: ScopedPdu): Uint8Array {
    if (header.level === 'noAuthNoPriv') return encodeUnsecured(header, scoped);
    let data = encodeScopedPdu(scoped);
    const isPrivate = header.level === 'authPriv';
    if (isPrivate) {
      advanceSalt();
      data = createCipheriv(this.#priv.name, this.#privKey, ivOf(header, salt)).update(data);
    }
    const { datagram, digestOffset } = encodeV3Message(header, this.#blankDigest, isPrivate ? salt : NO_OCTETS, data);
    datagram.set(this.#digest(datagram), digestOffset);
    return datagram;
  }

  isAuthentic({ datagram, digest, digestOffset, level }: V3Message): boolean {
    if (level === 'noAuthNoPriv' || !this.supports(level) || digest.length !== this.#auth.digestOctets) return false;
    const blanked = Buffer.from(datagram);
    blanked.set(this.#blankDigest, digestOffset);
    return timingSafeEqual(this.#digest(blanked), digest);
  }

  /** The scoped PDU of an authentic message. Undefined if it is malformed, as it is under the wrong privacy key. */
  open(message: V3Message): ScopedPdu | undefined {
    if (message.level !== 'authPriv') return decodeScopedPdu(message.data);
    if (message.salt.length !== SALT_OCTETS) return undefined;
    const decipher = createDecipheriv(this.#priv.name, this.#privKey, ivOf(message, message.salt));
    return decodeScopedPdu(decipher.update(message.data));
  }

  /** Valid until the next call. */
  #digest(datagram: Uint8Array): Uint8Array {
    // By way of a string, since a Buffer of its own would add half to the cost.
    hmac.write(createHmac(this.#auth.name, this.#authKey).update(datagram).digest('binary'), 'binary');
    return hmac.subarray(0, this.#auth.digestOctets);
  }
}

function advanceSalt(): void {
  for (let place = SALT_OCTETS - 1; place >= 0; place--) {
    salt[place] = (salt[place] as number) + 1;
    if (salt[place] !== 0) break;
  }
}

function ivOf({ boots, time }: V3Header, messageSalt: Uint8Array): Uint8Array {
  iv.writeUInt32BE(boots, 0);
  iv.writeUInt32BE(time, 4);
  iv.set(messageSalt, 8);
  return iv;
}
