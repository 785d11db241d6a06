/** Numbers and self-describing fields as octets: the lowest layer of a packed page. */
import { Address } from '../../core/address.ts';
import type { Field } from './events.ts';

/** A field begins with the number `8 × argument + type`. */
const [ABSENT, WHOLE, KNOWN_ADDRESS, NEW_ADDRESS, REAL, TEXT, INTEGER] = [0, 1, 2, 3, 4, 5, 6] as const;

/** Enough for a parameter's name, and for a sum of squares of 64-bit values. */
const MAX_FIELD_OCTETS = 64;

export class MalformedPage extends Error {
  override readonly name: string = 'MalformedPage';
}

export class OctetWriter {
  /** Setting it lower takes back what was written last. */
  length = 0;
  #buffer = new Uint8Array(64);
  readonly #addresses = new Map<Address, number>();

  /** What has been written so far, not a copy. */
  get octets(): Uint8Array {
    return this.#buffer.subarray(0, this.length);
  }

  /** Seven bits to an octet, lowest first. The top bit says that more follow. */
  number(value: number): void {
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.#octet(128 + (rest % 128));
    this.#octet(rest);
  }

  field(field: Field): void {
    if (field === undefined) this.number(ABSENT);
    else if (typeof field === 'number') this.#numeric(field);
    else if (typeof field === 'string') this.#text(field);
    else if (typeof field === 'bigint') this.#integer(field);
    else this.#address(field);
  }

  #numeric(value: number): void {
    if (value === value >>> 0) {
      this.number(8 * value + WHOLE);
      return;
    }
    const octets = Buffer.alloc(8);
    octets.writeDoubleBE(value);
    this.#tagged(0, REAL, octets);
  }

  #text(text: string): void {
    const octets = Buffer.from(text).subarray(0, MAX_FIELD_OCTETS);
    this.#tagged(octets.length, TEXT, octets);
  }

  #integer(value: bigint): void {
    const octets: number[] = [];
    for (let rest = value < 0n ? -value : value; rest > 0n; rest >>= 8n) octets.unshift(Number(rest & 255n));
    this.#tagged(2 * octets.length + Number(value < 0n), INTEGER, octets);
  }

  #address(address: Address): void {
    const known = this.#addresses.get(address);
    if (known !== undefined) {
      this.number(8 * known + KNOWN_ADDRESS);
      return;
    }
    this.#addresses.set(address, this.#addresses.size);
    this.#tagged(2 * (address.octets.length - 1) + Number(!address.isHost), NEW_ADDRESS, address.octets);
    if (!address.isHost) this.number(address.prefixLength);
  }

  #tagged(argument: number, type: number, octets: Iterable<number>): void {
    this.number(8 * argument + type);
    for (const octet of octets) this.#octet(octet);
  }

  #octet(octet: number): void {
    if (this.length === this.#buffer.length) {
      const grown = new Uint8Array(2 * this.length);
      grown.set(this.#buffer);
      this.#buffer = grown;
    }
    this.#buffer[this.length++] = octet;
  }
}

/** Throws `MalformedPage`, and nothing else. */
export class OctetReader {
  readonly #octets: Uint8Array;
  readonly #addresses: Address[] = [];
  #offset = 0;

  constructor(octets: Uint8Array) {
    this.#octets = octets;
  }

  get remaining(): number {
    return this.#octets.length - this.#offset;
  }

  number(): number {
    let value = 0;
    for (let scale = 1; scale <= 2 ** 49; scale *= 128) {
      const octet = this.#octets[this.#offset++] ?? malformed('it ends within a number');
      value += (octet & 127) * scale;
      if (octet < 128 && value <= Number.MAX_SAFE_INTEGER) return value;
    }
    return malformed('a number is too large');
  }

  field(): Field {
    const tag = this.number();
    const argument = Math.floor(tag / 8);
    switch (tag % 8) {
      case ABSENT:
        return undefined;
      case WHOLE:
        return argument;
      case KNOWN_ADDRESS:
        return this.#addresses[argument] ?? malformed('it refers to an address that it has not given');
      case NEW_ADDRESS:
        return this.#address(Math.floor(argument / 2) + 1, argument % 2 === 1);
      case REAL:
        return Buffer.from(this.#take(8)).readDoubleBE();
      case TEXT:
        return Buffer.from(this.#take(argument)).toString();
      case INTEGER: {
        const size = this.#take(Math.floor(argument / 2)).reduce((sum, octet) => (sum << 8n) + BigInt(octet), 0n);
        return argument % 2 === 1 ? -size : size;
      }
      default:
        return malformed('a field is of no known type');
    }
  }

  #address(length: number, hasPrefix: boolean): Address {
    const octets = this.#take(length);
    const prefixLength = hasPrefix ? this.number() : 8 * length;
    if (length > 16 || prefixLength > 8 * length) malformed('an address or its prefix is too long');
    const address = Address.of(octets, prefixLength);
    this.#addresses.push(address);
    return address;
  }

  #take(length: number): Uint8Array {
    if (length > MAX_FIELD_OCTETS) malformed('a field is too long');
    if (length > this.remaining) malformed('it ends within a field');
    this.#offset += length;
    return this.#octets.subarray(this.#offset - length, this.#offset);
  }
}

export function malformed(reason: string): never {
  throw new MalformedPage(reason);
}
