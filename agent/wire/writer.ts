/** Builds one packet or message at a time, in a buffer that is used again. */
export class Writer {
  readonly #octets = new Uint8Array(0xffff);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  begin(): void {
    this.#length = 0;
  }

  uint8(value: number): void {
    this.#octets[this.#length++] = value;
  }

  uint16(value: number): void {
    this.setUint16(this.#length, value);
    this.#length += 2;
  }

  /** Fills in a length that was not known when its place was written. */
  setUint16(offset: number, value: number): void {
    this.#octets[offset] = value >> 8;
    this.#octets[offset + 1] = value;
  }

  octets(source: Uint8Array, start = 0, end: number = source.length): void {
    for (let index = start; index < end; index++) this.#octets[this.#length++] = source[index] as number;
  }

  finish(): Uint8Array {
    if (this.#length > this.#octets.length) {
      throw new RangeError(`${this.#length} octets are more than an RFC 5444 message or packet can hold`);
    }
    return this.#octets.slice(0, this.#length);
  }
}
