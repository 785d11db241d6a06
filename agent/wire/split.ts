import { Address } from '../../core/address.ts';
import { encodeMessage } from './encode.ts';
import type { AddressEntry, Message } from './message.ts';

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
  // An address seldom takes less than an octet, and the whole may be too long for the size field.
  const whole = entries.length <= maxOctets ? encode(undefined, entries) : undefined;
  if (whole && (whole.length <= maxOctets || entries.length === 0)) return [whole];

  // If the frame leaves little room, IP fragments cost less than a flood of messages that are nearly empty.
  const frameOctets = encode(0, []).length;
  const limit = Math.max(maxOctets, frameOctets + 256);
  const sorted = entries.toSorted((a, b) => Address.compare(a.address, b.address));
  const parts: Uint8Array[] = [];
  for (let start = 0; start < sorted.length; ) {
    let count = Math.min(sorted.length - start, limit);
    let octets = encode(parts.length, sorted.slice(start, start + count));
    while (octets.length > limit && count > 1) {
      count = Math.max(1, Math.floor((count * (limit - frameOctets)) / (octets.length - frameOctets)));
      octets = encode(parts.length, sorted.slice(start, start + count));
    }
    parts.push(octets);
    start += count;
  }
  return parts;
}
