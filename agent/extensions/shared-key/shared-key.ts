/** Integrity under keys that the whole mesh shares: HMAC-SHA256 ICVs (RFC 7182, RFC 7183). */
import type { Address } from '../../../core/address.ts';
import { quote } from '../../../core/text.ts';
import { Drop } from '../../drops.ts';
import type { Datagram, Guard } from '../../guards.ts';
import type { Frame } from '../../wire/message.ts';
import {
  icvHeader,
  keyIdOf,
  type Opened,
  openMessage,
  openPacket,
  sealMessage,
  sourceField,
  TIMESTAMP_OCTETS,
  TLV_HEADER_OCTETS,
} from '../security/icv.ts';
import type { Protection } from '../security/protection.ts';
import { HMAC_OCTETS, Hmac } from './hmac.ts';

/** RFC 7182 §13.12 */
const HMAC = 3;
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
  readonly hmac: Hmac;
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
    this.keys = keys.map(({ secret, id, signs }) => {
      return { id, signs, hmac: new Hmac(Buffer.from(secret)), header: icvHeader(HMAC, Buffer.from(id)), uses: 0 };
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
      this.#signing.map((key) => icvValueOf(key, source, covered)),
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
        if (!isSame(key.header, icv.header)) continue;
        const input = inputOf(key, coversSource ? source : undefined, opened.covered);
        if (icv.data.length >= LEAST_HMAC_OCTETS && key.hmac.matches(input, icv.data)) {
          key.uses++;
          return opened;
        }
        fault = new Drop('bad-signature', 'signed with another shared key, or altered');
      }
      fault ??= new Drop('unknown-key', `no shared key has the id ${quote(Buffer.from(keyIdOf(icv)).toString())}`);
    }
    return fault ?? new Drop('unsigned', 'not signed with a shared key');
  }
}

/** For so few octets, it is quicker than a call to `Buffer.compare`. */
function isSame(one: Uint8Array, other: Uint8Array): boolean {
  for (let at = 0; at < one.length; at++) if (one[at] !== other[at]) return false;
  return one.length === other.length;
}

/** RFC 7182 §12.2 */
function inputOf({ header }: Key, source: Address | undefined, covered: Uint8Array): Uint8Array[] {
  return source ? [sourceField(source), header, covered] : [header, covered];
}

function icvValueOf(key: Key, source: Address | undefined, covered: Uint8Array): Uint8Array {
  const value = new Uint8Array(key.header.length + HMAC_OCTETS);
  value.set(key.header);
  key.hmac.write(inputOf(key, source, covered), value);
  return value;
}
