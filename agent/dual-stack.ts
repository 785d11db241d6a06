import { Address } from '../core/address.ts';
import type { HelloExtension } from './nhdp/nhdp.ts';
import type { Hello } from './nhdp/read-hello.ts';
import { tlvsOfType } from './nhdp/tlvs.ts';
import type { LinkTuple, NeighborTuple } from './nhdp/tuples.ts';
import type { HelloDraft } from './nhdp/write-hello.ts';

/** olsrd2's message TLV, from the experimental range. */
const IPV4_ORIGINATOR = 226;

/** Pairs a neighbor's two families as olsrd2 does: an IPv6 HELLO also carries the sender's IPv4 originator address. */
export class DualStack implements HelloExtension {
  readonly #ownOriginator: () => Address | undefined;
  readonly #originators = new WeakMap<NeighborTuple, Address>();

  constructor(ownIpv4Originator: () => Address | undefined) {
    this.#ownOriginator = ownIpv4Originator;
  }

  /** Of an IPv6 neighbor that also runs IPv4. */
  ipv4OriginatorOf(neighbor: NeighborTuple): Address | undefined {
    return this.#originators.get(neighbor);
  }

  extend(draft: HelloDraft): void {
    const originator = this.#ownOriginator();
    if (originator) draft.tlvs.push({ type: IPV4_ORIGINATOR, typeExtension: 0, value: originator.octets });
  }

  receive(hello: Hello, link: LinkTuple): void {
    const [tlv] = tlvsOfType(hello.message.tlvs, IPV4_ORIGINATOR);
    if (tlv?.value.length === 4) this.#originators.set(link.neighbor, Address.of(tlv.value));
    else this.#originators.delete(link.neighbor);
  }
}
