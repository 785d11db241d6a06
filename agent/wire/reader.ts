import { Malformed } from './message.ts';

/** A cursor over received octets. Reading past `end` throws Malformed, which the decoders catch. */
export class Reader {
  readonly octets: Uint8Array;
  offset: number;
  end: number;

  constructor(octets: Uint8Array, offset: number) {
    this.octets = octets;
    this.offset = offset;
    this.end = octets.length;
  }

  get done(): boolean {
    return this.offset >= this.end;
  }

  /** Passes over `length` octets, and returns the offset of the first. */
  skip(length: number): number {
    const start = this.offset;
    if (start + length > this.end) {
      throw new Malformed('truncated', `${length} octets wanted at offset ${start}, ${this.end - start} left`);
    }
    this.offset = start + length;
    return start;
  }

  uint8(): number {
    return this.octets[this.skip(1)] as number;
  }

  uint16(): number {
    const start = this.skip(2);
    return ((this.octets[start] as number) << 8) | (this.octets[start + 1] as number);
  }
}
