import { formatOctets, parseOctets } from './address-text.ts';
import { InputError } from './errors.ts';

export type Family = 'ipv4' | 'ipv6';

export const FAMILIES: readonly Family[] = ['ipv4', 'ipv6'];
export const ADDRESS_LENGTH: Readonly<Record<Family, number>> = { ipv4: 4, ipv6: 16 };

type Key = number | string;

const interned = new Map<Key, WeakRef<Address>>();
const collected = new FinalizationRegistry<Key>((key) => {
  if (!interned.get(key)?.deref()) interned.delete(key);
});

/**
 * A network address: octets and a prefix length. It never implies an on-link prefix (RFC 5889).
 *
 * Equal addresses are the same object, so `===`, `includes`, Map and Set compare them by value.
 * An address that nothing refers to is collected.
 */
export class Address {
  /** Never to be written. */
  readonly octets: Uint8Array;
  readonly prefixLength: number;
  /** RFC 5444 carries addresses of any length from 1 to 16 octets; those that are not IP are `other`. */
  readonly family: Family | 'other';
  #text: string | undefined;
  #routable: boolean | undefined;

  private constructor(octets: Uint8Array, prefixLength: number) {
    this.octets = octets;
    this.prefixLength = prefixLength;
    this.family = octets.length === 4 ? 'ipv4' : octets.length === 16 ? 'ipv6' : 'other';
  }

  /** The octets are copied. */
  static of(octets: Uint8Array, prefixLength: number = 8 * octets.length): Address {
    if (octets.length < 1 || octets.length > 16 || !(prefixLength >= 0 && prefixLength <= 8 * octets.length)) {
      throw new RangeError(`no address has ${octets.length} octets and a prefix length of ${prefixLength}`);
    }
    return Address.read(octets, 0, octets.length, prefixLength);
  }

  /** Like `of`, from the middle of a buffer. The caller has checked the bounds. */
  static read(source: Uint8Array, offset: number, length: number, prefixLength: number = 8 * length): Address {
    const key = keyOf(source, offset, length, prefixLength);
    let address = interned.get(key)?.deref();
    if (!address) {
      address = new Address(new Uint8Array(source.subarray(offset, offset + length)), prefixLength);
      interned.set(key, new WeakRef(address));
      collected.register(address, key);
    }
    return address;
  }

  /** Reads `10.0.0.1`, `10.0.0.0/8`, `10.0.0.0/255.0.0.0` or `FD00::/64`. */
  static tryParse(text: string): Address | undefined {
    const [host = '', prefix, surplus] = text.trim().split('/');
    const octets = parseOctets(host);
    if (!octets || surplus !== undefined) return undefined;
    const prefixLength = prefix === undefined ? 8 * octets.length : parsePrefixLength(prefix, octets.length);
    return prefixLength === undefined ? undefined : Address.of(octets, prefixLength);
  }

  static parse(text: string): Address {
    const address = Address.tryParse(text);
    if (!address) throw new InputError(`${JSON.stringify(text)} is not an IPv4 or IPv6 address`);
    return address;
  }

  /** Shorter addresses first, then by octets, then by prefix length: also the order of an SNMP index. */
  static compare(a: Address, b: Address): number {
    if (a.octets.length !== b.octets.length) return a.octets.length - b.octets.length;
    for (let index = 0; index < a.octets.length; index++) {
      const difference = (a.octets[index] as number) - (b.octets[index] as number);
      if (difference !== 0) return difference;
    }
    return a.prefixLength - b.prefixLength;
  }

  /** Whether the prefix length is the greatest possible. */
  get isHost(): boolean {
    return this.prefixLength === 8 * this.octets.length;
  }

  /** The same octets, with the greatest prefix length. */
  get host(): Address {
    return this.isHost ? this : Address.of(this.octets);
  }

  /** The same range, with the bits after the prefix cleared. */
  get network(): Address {
    if (this.isHost) return this;
    const kept = (index: number): number => Math.min(8, Math.max(0, this.prefixLength - 8 * index));
    return Address.of(
      this.octets.map((octet, index) => octet & (0xff00 >> kept(index))),
      this.prefixLength,
    );
  }

  /** Whether `other` equals this range or is a part of it. */
  contains(other: Address): boolean {
    if (this === other) return true;
    if (this.isHost || this.octets.length !== other.octets.length || this.prefixLength > other.prefixLength) {
      return false;
    }
    for (let index = 0, bits = this.prefixLength; bits > 0; index++, bits -= 8) {
      if (((this.octets[index] as number) ^ (other.octets[index] as number)) >> Math.max(0, 8 - bits)) return false;
    }
    return true;
  }

  overlaps(other: Address): boolean {
    return this.contains(other) || other.contains(this);
  }

  /** Whether a packet for it may cross a router: not unspecified, loopback, link-local or multicast. */
  get isRoutable(): boolean {
    this.#routable ??= !NOT_ROUTABLE.some((range) => range.contains(this));
    return this.#routable;
  }

  /** Whether it is unique on its link only, so that another link may have the same address. */
  get isLinkLocal(): boolean {
    return !this.isRoutable && LINK_LOCAL.some((range) => range.contains(this));
  }

  /** The prefix length is shown unless it is the greatest possible. */
  toString(): string {
    this.#text ??= formatOctets(this.octets) + (this.isHost ? '' : `/${this.prefixLength}`);
    return this.#text;
  }

  toJSON(): string {
    return this.toString();
  }
}

const LINK_LOCAL: readonly Address[] = ['169.254.0.0/16', 'fe80::/10'].map(Address.parse);
const NOT_ROUTABLE: readonly Address[] = [
  ...['0.0.0.0/8', '127.0.0.0/8', '224.0.0.0/4', '255.255.255.255', '::/127', 'ff00::/8'].map(Address.parse),
  ...LINK_LOCAL,
];

function keyOf(source: Uint8Array, offset: number, length: number, prefixLength: number): Key {
  if (length === 4 && prefixLength === 32) {
    let key = 0;
    for (let index = 0; index < 4; index++) key = (key << 8) | (source[offset + index] as number);
    return key;
  }
  const codes = [prefixLength];
  for (let index = 0; index < length; index++) codes.push(source[offset + index] as number);
  return String.fromCharCode(...codes);
}

function parsePrefixLength(text: string, addressLength: number): number | undefined {
  if (/^\d{1,3}$/.test(text)) return Number(text) <= 8 * addressLength ? Number(text) : undefined;
  const mask = parseOctets(text);
  if (mask?.length !== addressLength) return undefined;
  const bits = Array.from(mask, (octet) => octet.toString(2).padStart(8, '0')).join('');
  return /^(1*)0*$/.exec(bits)?.[1]?.length;
}
