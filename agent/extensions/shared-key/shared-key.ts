/** Integrity under keys that the whole mesh shares: HMAC-SHA256 ICVs (RFC 7182, RFC 7183). */
import { createHmac, createSecretKey, type KeyObject, timingSafeEqual } from 'node:crypto';
import type { Address } from '../../../core/address.ts';
import { quote } from '../../../core/text.ts';
import { Drop } from '../../drops.ts';
import type { Datagram, Guard } from '../../guards.ts';
import type { Frame } from '../../wire/message.ts';
import {
  icvHeader,
  type Opened,
  openMessage,
  openPacket,
  sealMessage,
  sourceField,
  TIMESTAMP_OCTETS,
  TLV_HEADER_OCTETS,
} from '../security/icv.ts';
import type { Protection } from '../security/protection.ts';

/** RFC 7182 §13.12 */
const HMAC = 3;
const HMAC_OCTETS = 32;
/** A forger would choose the length, so a shorter ICV is not accepted. */
const LEAST_HMAC_OCTETS = 16;
/** Bounds the keys of a router, and so the work that one message can cause. */
export const MOST_SHARED_KEYS = 8;

export interface SharedKey {
  readonly secret: string;
  /** It may be empty. Keys that sign have different ones. */
  readonly id: string;
  /** Otherwise it is only accepted. */
  readonly signs: boolean;
}

export interface SharedKeySettings {
  readonly keys: readonly SharedKey[];
  /** Whether a HELLO's ICV covers its source address, as RFC 7183 asks. */
  readonly coversSource: boolean;
}

interface Key extends Omit<SharedKey, 'secret'> {
  readonly secret: KeyObject;
  readonly header: Uint8Array;
  /** Messages and packets that it has verified. */
  uses: number;
}

export class SharedKeyGuard implements Guard {
  readonly sealOctets: number;
  readonly keys: readonly Key[];
  readonly #signing: readonly Key[];
  readonly #coversSource: boolean;
  readonly #protection: Protection;
  /** So that a packet's ICV is calculated once for all of its messages. */
  readonly #packets = new WeakMap<Datagram, Opened | Drop>();

  constructor({ keys, coversSource }: SharedKeySettings, protection: Protection) {
    this.keys = keys.map((key) => {
      const header = icvHeader(HMAC, Buffer.from(key.id));
      return { ...key, secret: createSecretKey(key.secret, 'utf8'), header, uses: 0 };
    });
    this.#signing = this.keys.filter(({ signs }) => signs);
    this.#coversSource = coversSource;
    this.#protection = protection;
    const icvOctets = ({ header }: Key): number => TLV_HEADER_OCTETS + header.length + HMAC_OCTETS;
    this.sealOctets = this.#signing.reduce((sum, key) => sum + icvOctets(key), TIMESTAMP_OCTETS);
  }

  get isStrict(): boolean {
    return this.#protection.mode === 'strict';
  }

  seal(message: Uint8Array, oneHopSource: Address | undefined): Uint8Array {
    const source = this.#coversSource ? oneHopSource : undefined;
    return sealMessage(message, this.#protection.timeS, source !== undefined, (covered) =>
      this.#signing.map((key) => Buffer.concat([key.header, hmacOf(key, source, covered)])),
    );
  }

  /** RFC 7183 §6.3. By §4, the packet's ICV may stand in for the message's. */
  check(frame: Frame, datagram: Datagram): Drop | undefined {
    const message = this.#verify(openMessage(frame.octets), datagram.source);
    const isUnsigned = message instanceof Drop && message.reason === 'unsigned';
    const verdict = isUnsigned ? (this.#verifyPacket(datagram) ?? message) : message;
    const fault = verdict instanceof Drop ? verdict : this.#protection.checkTimestamps(verdict.timestamps, frame.type);
    return this.#protection.judge(fault, datagram.source);
  }

  #verifyPacket(datagram: Datagram): Opened | Drop | undefined {
    const known = this.#packets.get(datagram);
    const packet = known ? undefined : openPacket(datagram.octets);
    if (!packet) return known;
    const verdict = this.#verify(packet, datagram.source);
    this.#packets.set(datagram, verdict);
    return verdict;
  }

  #verify(opened: Opened, source: Address): Opened | Drop {
    let fault: Drop | undefined;
    let tried = 0;
    for (const { icv, coversSource } of opened.icvs) {
      if (icv.cryptographicFunction !== HMAC || tried++ >= MOST_SHARED_KEYS) continue;
      for (const key of this.keys) {
        if (Buffer.compare(key.header, icv.header) !== 0) continue;
        if (matches(icv.data, hmacOf(key, coversSource ? source : undefined, opened.covered))) {
          key.uses++;
          return opened;
        }
        fault = new Drop('bad-signature', 'signed with another shared key, or altered');
      }
      fault ??= new Drop('unknown-key', `no shared key has the id ${quote(Buffer.from(icv.keyId).toString())}`);
    }
    return fault ?? new Drop('unsigned', 'not signed with a shared key');
  }
}

/** RFC 7182 §12.2 */
function hmacOf({ secret, header }: Key, source: Address | undefined, covered: Uint8Array): Buffer {
  const hmac = createHmac('sha256', secret);
  if (source) hmac.update(sourceField(source));
  return hmac.update(header).update(covered).digest();
}

function matches(data: Uint8Array, hmac: Buffer): boolean {
  if (data.length < LEAST_HMAC_OCTETS || data.length > HMAC_OCTETS) return false;
  return timingSafeEqual(data, data.length === HMAC_OCTETS ? hmac : hmac.subarray(0, data.length));
}
