import { formatOid, MAX_OID_LENGTH, type Oid } from '../oid.ts';
import { INTEGER, MAX_INT32, MIN_INT32, OCTET_STRING, VALUE_TAGS } from './tags.ts';

const NO_INDEX: Oid = [];

/** Writes BER with the shortest lengths, into a buffer that is used again. What BER cannot hold is a RangeError. */
export class BerWriter {
  /** Lowering it takes back what was written. */
  length = 0;
  #bytes = new Uint8Array(2048);

  /** Valid until the next write. */
  view(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  copy(): Uint8Array {
    const copy = Buffer.allocUnsafe(this.length);
    copy.set(this.view());
    return copy;
  }

  /** Begins a value of unknown length. The result is for `close`. */
  open(tag: number): number {
    this.#reserve(2);
    this.#bytes[this.length] = tag;
    this.length += 2;
    return this.length;
  }

  close(start: number): void {
    const length = this.length - start;
    if (length < 0x80) {
      this.#bytes[start - 1] = length;
      return;
    }
    const count = (39 - Math.clz32(length)) >> 3;
    this.#reserve(count);
    this.#bytes.copyWithin(start + count, start, this.length);
    this.#bytes[start - 1] = 0x80 | count;
    for (let place = 0; place < count; place++) this.#bytes[start + place] = length >>> (8 * (count - 1 - place));
    this.length += count;
  }

  integer(value: number, lowest: number = MIN_INT32, highest: number = MAX_INT32, tag: number = INTEGER): void {
    if (!Number.isInteger(value) || value < lowest || value > highest) {
      throw new RangeError(`${value} is not an integer from ${lowest} to ${highest}`);
    }
    const count = (40 - Math.clz32(value < 0 ? ~value : value)) >> 3;
    this.#reserve(2 + count);
    const bytes = this.#bytes;
    let at = this.length;
    bytes[at++] = tag;
    bytes[at++] = count;
    for (let shift = 8 * count - 8; shift >= 0; shift -= 8) bytes[at++] = shift === 32 ? 0 : value >> shift;
    this.length = at;
  }

  unsigned64(value: bigint, tag: number): void {
    if (value >> 64n) throw new RangeError(`${value} does not fit in 64 bits without a sign`);
    const octets = [Number(value & 0xffn)];
    for (let rest = value; rest >= 0x80n; rest >>= 8n) octets.unshift(Number((rest >> 8n) & 0xffn));
    this.octets(Uint8Array.from(octets), tag);
  }

  octets(value: Uint8Array, tag: number = OCTET_STRING): void {
    const start = this.open(tag);
    this.raw(value);
    this.close(start);
  }

  raw(value: Uint8Array): void {
    this.#reserve(value.length);
    this.#bytes.set(value, this.length);
    this.length += value.length;
  }

  /** Writes `prefix` followed by `index`. BER has no OID of one arc, so that gets a second of zero. */
  oid(prefix: Oid, index: Oid = NO_INDEX): void {
    const first = prefix[0] ?? -1;
    const second = prefix[1] ?? 0;
    const count = prefix.length + index.length;
    const isRoot = first === 2 ? second >>> 0 === second : (first === 0 || first === 1) && second >>> 0 < 40;
    if (!isRoot || count > MAX_OID_LENGTH) throw new RangeError(`${formatOid(prefix.concat(index))} is not an OID`);
    const start = this.open(VALUE_TAGS.ObjectIdentifier);
    this.#reserve(5 * count);
    this.length = this.#subIdentifier(40 * first + second, this.length);
    this.#arcs(prefix, 2);
    this.#arcs(index, 0);
    this.close(start);
  }

  #arcs(arcs: Oid, from: number): void {
    const bytes = this.#bytes;
    let at = this.length;
    for (let position = from; position < arcs.length; position++) {
      const arc = arcs[position] as number;
      if ((arc & 0x7f) === arc) bytes[at++] = arc;
      else if (arc >>> 0 === arc) at = this.#subIdentifier(arc, at);
      else throw new RangeError(`${arc} cannot be part of an OID`);
    }
    this.length = at;
  }

  #subIdentifier(value: number, offset: number): number {
    let at = offset;
    if (value >= 2 ** 28) this.#bytes[at++] = 0x80 | (value / 2 ** 28);
    for (let shift = 21; shift > 0; shift -= 7) if (value >= 1 << shift) this.#bytes[at++] = 0x80 | (value >>> shift);
    this.#bytes[at++] = value & 0x7f;
    return at;
  }

  #reserve(count: number): void {
    if (this.length + count <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
