/**
 * HMAC-SHA256 (RFC 2104) from two one-shot hashes. For inputs as short as a message, `createHmac` spends two thirds of
 * its time on the objects that it makes. For the same reason, digests are strings with one character for each octet.
 */
import { hash } from 'node:crypto';

export const HMAC_OCTETS = 32;
const BLOCK_OCTETS = 64;
/** So few are copied sooner one by one. */
const FEW_OCTETS = 8;

/** A pad, and then what is hashed. It grows to the longest so far. */
let input = new Uint8Array(2048);
/** Whose inner pad is there. Most routers have one key. */
let padded: Hmac | undefined;

export class Hmac {
  readonly #innerPad: Uint8Array;
  /** The outer pad, and room for the inner digest. */
  readonly #outer = new Uint8Array(BLOCK_OCTETS + HMAC_OCTETS);

  constructor(key: Uint8Array) {
    const block = new Uint8Array(BLOCK_OCTETS);
    block.set(key.length > BLOCK_OCTETS ? hash('sha256', key, 'buffer') : key);
    this.#innerPad = block.map((octet) => octet ^ 0x36);
    this.#outer.set(block.map((octet) => octet ^ 0x5c));
  }

  /** Fills the end of `target` with the HMAC of all `parts`. */
  write(parts: readonly Uint8Array[], target: Uint8Array): void {
    writeAtEnd(this.#digest(parts), target);
  }

  /** Whether the HMAC begins with `claimed`. The time that it takes does not tell where they differ. */
  matches(parts: readonly Uint8Array[], claimed: Uint8Array): boolean {
    const digest = this.#digest(parts);
    let difference = 0;
    for (let at = 0; at < claimed.length; at++) difference |= (claimed[at] as number) ^ digest.charCodeAt(at);
    return difference === 0 && claimed.length <= HMAC_OCTETS;
  }

  #digest(parts: readonly Uint8Array[]): string {
    let length = BLOCK_OCTETS;
    for (const part of parts) length += part.length;
    if (length > input.length) [input, padded] = [new Uint8Array(length), undefined];
    if (padded !== this) input.set(this.#innerPad);
    padded = this;
    let offset = BLOCK_OCTETS;
    for (const part of parts) {
      if (part.length > FEW_OCTETS) input.set(part, offset);
      else for (let at = 0; at < part.length; at++) input[offset + at] = part[at] as number;
      offset += part.length;
    }
    writeAtEnd(hash('sha256', input.subarray(0, length), 'binary'), this.#outer);
    return hash('sha256', this.#outer, 'binary');
  }
}

function writeAtEnd(digest: string, target: Uint8Array): void {
  const start = target.length - HMAC_OCTETS;
  for (let at = 0; at < HMAC_OCTETS; at++) target[start + at] = digest.charCodeAt(at);
}
