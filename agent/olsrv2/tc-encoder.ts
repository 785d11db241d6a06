import { encodeMessage } from '../wire/encode.ts';
import type { AddressEntry, Message } from '../wire/message.ts';
import { encodeInParts } from '../wire/split.ts';
import { areSameAdditions } from './tc-extension.ts';

const SIZE_OFFSET = 2;

interface Encoded {
  readonly entries: AddressEntry[];
  /** What was left for addresses in an unsplit TC. */
  readonly room: number;
  readonly isWhole: boolean;
  /** The address blocks of each part. */
  readonly bodies: readonly Uint8Array[];
}

/** Compressing a gateway's thousand networks takes long, and most TCs list what the last one did. */
export class TcEncoder {
  #last: Encoded | undefined;

  /** As `encodeInParts`, for a `frame` without addresses. */
  encode(frame: (part: number | undefined) => Message, entries: AddressEntry[], maxOctets: number): Uint8Array[] {
    const whole = encodeMessage(frame(undefined));
    const headOf = (part: number, isWhole: boolean): Uint8Array => (isWhole ? whole : encodeMessage(frame(part)));
    const room = maxOctets - whole.length;
    const last = this.#last;
    if (
      last?.room === room &&
      areSameAdditions({ tlvs: [], addresses: entries }, { tlvs: [], addresses: last.entries })
    ) {
      return last.bodies.map((body, part) => join(headOf(part, last.isWhole), body));
    }
    const parts = encodeInParts(frame, entries, maxOctets);
    // Where the frame leaves little room, even a lone part may be an incomplete one.
    const isWhole = parts.length === 1 && parts.every((octets) => hasHead(octets, whole));
    const bodies = parts.map((octets, part) => octets.slice(headOf(part, isWhole).length));
    this.#last = { entries, room, isWhole, bodies };
    return parts;
  }
}

function hasHead(message: Uint8Array, head: Uint8Array): boolean {
  return Buffer.compare(message.subarray(SIZE_OFFSET + 2, head.length), head.subarray(SIZE_OFFSET + 2)) === 0;
}

function join(head: Uint8Array, body: Uint8Array): Uint8Array {
  const octets = new Uint8Array(head.length + body.length);
  octets.set(head);
  octets.set(body, head.length);
  new DataView(octets.buffer).setUint16(SIZE_OFFSET, octets.length);
  return octets;
}
