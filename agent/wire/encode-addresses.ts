/** Address Blocks (RFC 5444 §5.3), compressed as RFC 8245 §6.1 suggests. */
import { Address } from '../../core/address.ts';
import { BLOCK } from './flags.ts';
import type { AddressEntry } from './message.ts';
import { cheapestRuns } from './partition.ts';
import type { Writer } from './writer.ts';

/** The format allows 255, but Wireshark misreads TLV indexes in a block of more than 127. */
const MOST_ADDRESSES_IN_BLOCK = 127;
/** <num-addr>, <addr-flags> and <tlvs-length>. */
const BLOCK_OVERHEAD = 4;
/** About what it costs to state a TLV again in one more block. */
const TLV_OVERHEAD = 5;

/** What some addresses have in common, and the shortest way to write them. */
class Compression {
  readonly #sample: Address;
  #commonHead: number;
  #commonTail: number;
  #zeros = 0;
  count = 0;
  hasOnePrefixLength = true;

  constructor(sample: Address) {
    const { octets } = sample;
    this.#sample = sample;
    // olsrd2 refuses a block whose addresses have no mid.
    this.#commonHead = this.#commonTail = octets.length - 1;
    while (this.#zeros < this.#commonTail && octets[octets.length - 1 - this.#zeros] === 0) this.#zeros++;
  }

  add({ octets, prefixLength }: Address): void {
    const sample = this.#sample.octets;
    const last = sample.length - 1;
    let head = 0;
    while (head < this.#commonHead && octets[head] === sample[head]) head++;
    let tail = 0;
    while (tail < this.#commonTail && octets[last - tail] === sample[last - tail]) tail++;
    this.#commonHead = head;
    this.#commonTail = tail;
    this.hasOnePrefixLength &&= prefixLength === this.#sample.prefixLength;
    this.count++;
  }

  get hasZeroTail(): boolean {
    return this.#zeroTailSaving >= this.#saving(this.#commonTail) && this.#zeroTailSaving > 0;
  }

  get tailLength(): number {
    if (this.hasZeroTail) return Math.min(this.#zeros, this.#commonTail);
    return this.#saving(this.#commonTail) > 0 ? this.#commonTail : 0;
  }

  get headLength(): number {
    const length = Math.min(this.#commonHead, this.#sample.octets.length - 1 - this.tailLength);
    return this.#saving(length) > 0 ? length : 0;
  }

  /** In octets, after <addr-flags>. */
  get size(): number {
    const prefixLengths = this.hasOnePrefixLength ? Number(!this.#sample.isHost) : this.count;
    const tailSaving = Math.max(0, this.#zeroTailSaving, this.#saving(this.#commonTail));
    const headSaving = Math.max(0, this.#saving(this.headLength));
    return this.count * this.#sample.octets.length - headSaving - tailSaving + prefixLengths;
  }

  get #zeroTailSaving(): number {
    return this.count * Math.min(this.#zeros, this.#commonTail) - 1;
  }

  #saving(sharedLength: number): number {
    return (this.count - 1) * sharedLength - 1;
  }
}

/** Sorts like addresses together, and begins a new block wherever that saves more than it costs. */
export function splitIntoBlocks(entries: readonly AddressEntry[]): AddressEntry[][] {
  const sorted = entries.toSorted(
    (a, b) => a.address.prefixLength - b.address.prefixLength || Address.compare(a.address, b.address),
  );
  const runs = cheapestRuns(sorted.length, (end) => {
    const compression = new Compression((sorted[end - 1] as AddressEntry).address);
    let mostTlvs = 0;
    return (start) => {
      if (end - start > MOST_ADDRESSES_IN_BLOCK) return Infinity;
      const { address, tlvs } = sorted[start] as AddressEntry;
      compression.add(address);
      mostTlvs = Math.max(mostTlvs, tlvs.length);
      return BLOCK_OVERHEAD + compression.size + TLV_OVERHEAD * mostTlvs;
    };
  });
  return runs.map(([start, end]) => sorted.slice(start, end));
}

export function writeAddressBlock(writer: Writer, addresses: readonly Address[]): void {
  const first = addresses[0] as Address;
  const compression = new Compression(first);
  for (const address of addresses) compression.add(address);
  const { headLength, tailLength, hasZeroTail, hasOnePrefixLength } = compression;
  const tailOffset = first.octets.length - tailLength;
  const tailFlag = hasZeroTail ? BLOCK.hasZeroTail : BLOCK.hasFullTail;
  const prefixFlag = hasOnePrefixLength ? BLOCK.hasSinglePrefixLength : BLOCK.hasMultiPrefixLength;
  const allHosts = hasOnePrefixLength && first.isHost;
  writer.uint8(addresses.length);
  writer.uint8((headLength > 0 ? BLOCK.hasHead : 0) | (tailLength > 0 ? tailFlag : 0) | (allHosts ? 0 : prefixFlag));
  if (headLength > 0) writer.uint8(headLength);
  writer.octets(first.octets, 0, headLength);
  if (tailLength > 0) writer.uint8(tailLength);
  if (!hasZeroTail) writer.octets(first.octets, tailOffset);
  for (const { octets } of addresses) writer.octets(octets, headLength, tailOffset);
  if (allHosts) return;
  for (const { prefixLength } of hasOnePrefixLength ? [first] : addresses) writer.uint8(prefixLength);
}
