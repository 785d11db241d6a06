/** The textual conventions that our modules import, as natural TypeScript values: booleans, text, floats, addresses. */
import { Address, type Family } from '../core/address.ts';
import {
  convention,
  enumeration,
  Integer32,
  mapped,
  OctetString,
  only,
  ranged,
  type Syntax,
  sized,
  TimeTicks,
  Unsigned32,
  type ValueOf,
} from './syntax.ts';

const TC = 'SNMPv2-TC';
const INET = 'INET-ADDRESS-MIB';

export const TruthValue: Syntax<boolean> = convention(
  TC,
  'TruthValue',
  mapped(
    enumeration({ true: 1, false: 2 }),
    (value: boolean) => (value ? 'true' : 'false'),
    (label) => label === 'true',
  ),
  'Yes or no.',
);

export const TimeStamp = convention(TC, 'TimeStamp', TimeTicks, 'A moment, given as the sysUpTime at that moment.');

export const TestAndIncr = convention(
  TC,
  'TestAndIncr',
  ranged(Integer32, 0, 2 ** 31 - 1),
  'A lock: a SET must give the present value, and then adds one to it.',
);

export const RowStatus = convention(
  TC,
  'RowStatus',
  enumeration({ active: 1, notInService: 2, notReady: 3, createAndGo: 4, createAndWait: 5, destroy: 6 }),
  'Creates, suspends and deletes a row.',
);
export type RowStatus = ValueOf<typeof RowStatus>;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Text that is too long is cut between two characters. Octets that are not UTF-8 read as U+FFFD. */
export function text(maxOctets: number): Syntax<string> {
  const encode = (value: string): Uint8Array => {
    const octets = Buffer.from(value);
    return octets.length <= maxOctets ? octets : octets.subarray(0, fill(octets.subarray(0, maxOctets), value));
  };
  return mapped(sized(OctetString, [0, maxOctets]), encode, (octets) => decoder.decode(octets));
}

function fill(space: Uint8Array, value: string): number {
  return encoder.encodeInto(value, space).written;
}

export const DisplayString = convention(TC, 'DisplayString', text(255), 'Text for people to read.', '255a');

export const SnmpAdminString = convention(
  'SNMP-FRAMEWORK-MIB',
  'SnmpAdminString',
  text(255),
  'Text for people to read, in UTF-8.',
  '255t',
);

export const InterfaceIndex = convention(
  'IF-MIB',
  'InterfaceIndex',
  ranged(Integer32, 1, 2 ** 31 - 1),
  'The number of a local interface.',
  'd',
);

export const Float32TC: Syntax<number> = convention(
  'FLOAT-TC-MIB',
  'Float32TC',
  mapped(sized(OctetString, 4), floatToOctets, floatFromOctets),
  'An IEEE 754 single-precision number, most significant octet first.',
);

function floatToOctets(value: number): Uint8Array {
  const octets = new Uint8Array(4);
  new DataView(octets.buffer).setFloat32(0, value);
  return octets;
}

/** The shortest decimal that has these octets, so that 0.3 reads back as 0.3. */
function floatFromOctets(octets: Uint8Array): number | undefined {
  if (octets.length !== 4) return undefined;
  const value = new DataView(octets.buffer, octets.byteOffset).getFloat32(0);
  if (Number.isNaN(value)) return undefined;
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

export const InetAddressType = convention(
  INET,
  'InetAddressType',
  enumeration({ unknown: 0, ipv4: 1, ipv6: 2, ipv4z: 3, ipv6z: 4, dns: 16 }),
  'Tells how to read the InetAddress that follows it.',
);

export const InetAddress = convention(
  INET,
  'InetAddress',
  sized(OctetString, [0, 255]),
  'An address, in the form that the InetAddressType before it gives.',
);

export const InetAddressPrefixLength = convention(
  INET,
  'InetAddressPrefixLength',
  ranged(Unsigned32, 0, 2040),
  'How many leading bits of an InetAddress name its network.',
  'd',
);

/** `InetAddressType { ipv4(1), ipv6(2) }`. */
export const IpFamily: Syntax<Family> = only(InetAddressType, 'ipv4', 'ipv6');

/** `InetAddress (SIZE(4|16))`. It carries no prefix length: see `withPrefix`. */
export const IpOctets: Syntax<Address> = mapped(
  sized(InetAddress, 4, 16),
  (address: Address) => address.octets,
  (octets) => (octets.length === 4 || octets.length === 16 ? Address.of(octets) : undefined),
);

/** The InetAddressType of an IP address. */
export function familyOf(address: Address): Family {
  return address.family === 'ipv4' ? 'ipv4' : 'ipv6';
}

/** Joins an InetAddress and its InetAddressPrefixLength. Undefined if the prefix is longer than the address. */
export function withPrefix(address: Address, prefixLength: number): Address | undefined {
  return prefixLength <= 8 * address.octets.length ? Address.of(address.octets, prefixLength) : undefined;
}
