/** Reads the subset of BER that SNMP allows (RFC 3417 §8). */
import { MAX_OID_LENGTH, MAX_SUB_IDENTIFIER, type Oid } from '../oid.ts';
import { INTEGER, MAX_INT32, MIN_INT32, OCTET_STRING } from './tags.ts';

// One object for every fault: a stack trace would cost more than the rest of refusing a datagram.
const MALFORMED = new Error('malformed BER');

export function malformed(): never {
  throw MALFORMED;
}

/** What `read` makes of `bytes`, or undefined if they are malformed. */
export function decode<T>(bytes: Uint8Array, read: (reader: BerReader) => T): T | undefined {
  try {
    return read(new BerReader(bytes));
  } catch (error) {
    if (error === MALFORMED) return undefined;
    throw error;
  }
}

export class BerReader {
  readonly bytes: Uint8Array;
  offset = 0;
  /** The end of the innermost open value. */
  #end: number;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.#end = bytes.length;
  }

  get atEnd(): boolean {
    return this.offset >= this.#end;
  }

  get remaining(): number {
    return this.#end - this.offset;
  }

  peekTag(): number {
    return this.atEnd ? malformed() : (this.bytes[this.offset] as number);
  }

  /** Steps into a value. The result is for `close`. */
  open(tag: number): number {
    const outerEnd = this.#end;
    const length = this.header(tag);
    this.#end = this.offset + length;
    return outerEnd;
  }

  close(outerEnd: number): void {
    if (!this.atEnd) malformed();
    this.#end = outerEnd;
  }

  /** Reads a tag and a length, and returns the length. */
  header(tag: number): number {
    if (this.octet() !== tag) malformed();
    let length = this.octet();
    if (length >= 0x80) {
      if (length === 0x80 || length === 0xff) malformed();
      let count = length & 0x7f;
      for (length = 0; count > 0; count--) length = length * 256 + this.octet();
    }
    return length > this.remaining ? malformed() : length;
  }

  integer(lowest: number = MIN_INT32, highest: number = MAX_INT32, tag: number = INTEGER): number {
    const length = this.header(tag);
    if (length < 1 || length > 9) malformed();
    let value = (this.octet() << 24) >> 24;
    for (let count = 1; count < length; count++) value = value * 256 + this.octet();
    return value < lowest || value > highest ? malformed() : value;
  }

  unsigned64(tag: number): bigint {
    const length = this.header(tag);
    if (length < 1 || length > 9 || this.peekTag() >= 0x80) malformed();
    let value = 0n;
    for (let count = 0; count < length; count++) value = (value << 8n) | BigInt(this.octet());
    return value >> 64n ? malformed() : value;
  }

  /** A view of the input, not a copy. */
  octets(longest: number = Infinity, tag: number = OCTET_STRING): Uint8Array {
    const length = this.header(tag);
    return length > longest ? malformed() : this.#take(length);
  }

  /** A view of all that is left of the open value. */
  rest(): Uint8Array {
    return this.#take(this.remaining);
  }

  oid(tag: number): Oid {
    const outerEnd = this.open(tag);
    const joint = this.#subIdentifier(MAX_SUB_IDENTIFIER + 80);
    const first = Math.min(2, Math.floor(joint / 40));
    const oid = [first, joint - 40 * first];
    while (!this.atEnd) {
      if (oid.push(this.#subIdentifier(MAX_SUB_IDENTIFIER)) > MAX_OID_LENGTH) malformed();
    }
    this.close(outerEnd);
    return oid;
  }

  #subIdentifier(highest: number): number {
    let octet = this.octet();
    if (octet < 0x80) return octet;
    if (octet === 0x80) malformed();
    let value = octet & 0x7f;
    do {
      octet = this.octet();
      value = value * 128 + (octet & 0x7f);
      if (value > highest) malformed();
    } while (octet >= 0x80);
    return value;
  }

  #take(length: number): Uint8Array {
    this.offset += length;
    return this.bytes.subarray(this.offset - length, this.offset);
  }

  octet(): number {
    return this.offset < this.#end ? (this.bytes[this.offset++] as number) : malformed();
  }
}
