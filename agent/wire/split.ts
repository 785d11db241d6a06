import { Address } from '../../core/address.ts';
import { encodeMessage } from './encode.ts';
import type { AddressEntry, Message } from './message.ts';

/** So many entries stay within the size field, even if each is an IPv6 address with TLVs of its own. */
const MOST_ENTRIES = 1000;
/** Fewer do where values are long, as signatures are. */
const MOST_VALUE_OCTETS = 20_000;

/**
 * Encodes `entries` in as few messages of at most `maxOctets` as it readily can. `frame` gives what each message holds
 * besides them; `part` is undefined for a message that holds them all, and otherwise counts from 0.
 */
export function encodeInParts(
  frame: (part: number | undefined) => Message,
  entries: readonly AddressEntry[],
  maxOctets: number,
): Uint8Array[] {
  const encode = (part: number | undefined, some: readonly AddressEntry[]): Uint8Array => {
    const message = frame(part);
    return encodeMessage({ ...message, addresses: [...message.addresses, ...some] });
  };
  const mostEntries = mostEntriesOf(entries);
  const whole = entries.length <= mostEntries ? encode(undefined, entries) : undefined;
  if (whole && (whole.length <= maxOctets || entries.length === 0)) return [whole];

  // If the frame leaves little room, IP fragments cost less than a flood of messages that are nearly empty.
  const frameOctets = encode(0, []).length;
  const limit = Math.max(maxOctets, frameOctets + 256);
  const sorted = entries.toSorted((a, b) => Address.compare(a.address, b.address));
  const parts: Uint8Array[] = [];
  let count = mostEntries;
  for (let start = 0; start < sorted.length; start += count) {
    // Each part is first tried somewhat longer than the last.
    count = Math.min(sorted.length - start, Math.ceil(1.5 * count), mostEntries);
    let octets = encode(parts.length, sorted.slice(start, start + count));
    while (octets.length > limit && count > 1) {
      count = Math.max(1, Math.floor((count * (limit - frameOctets)) / (octets.length - frameOctets)));
      octets = encode(parts.length, sorted.slice(start, start + count));
    }
    parts.push(octets);
  }
  return parts;
}

function mostEntriesOf(entries: readonly AddressEntry[]): number {
  const valueOctets = ({ tlvs }: AddressEntry): number => tlvs.reduce((sum, { value }) => sum + value.length, 0);
  const longest = entries.reduce((most, entry) => Math.max(most, valueOctets(entry)), 1);
  return Math.min(MOST_ENTRIES, Math.ceil(MOST_VALUE_OCTETS / longest));
}
