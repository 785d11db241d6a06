/** The place between the packet codec and the protocols where messages are protected (RFC 7183, figure 1). */
import type { Address } from '../core/address.ts';
import type { Drop } from './drops.ts';
import type { ManetInterface } from './nhdp/tuples.ts';
import type { Frame } from './wire/message.ts';

/** What a message came in. One object serves all the messages of a packet. */
export interface Datagram {
  readonly iface: ManetInterface;
  readonly source: Address;
  readonly octets: Uint8Array;
}

export interface Guard {
  /** The most that `seal` adds. */
  readonly sealOctets: number;
  /** Whether it refuses what it cannot verify. A packet's header is then not trusted either. */
  readonly isStrict: boolean;
  /** For a message of this router. `source` is given if it travels one hop, and is that of its datagram. */
  seal(message: Uint8Array, source: Address | undefined): Uint8Array;
  /** Asked before a message changes anything. */
  check(frame: Frame, datagram: Datagram): Drop | undefined;
}

export class Guards extends Set<Guard> {
  get sealOctets(): number {
    let octets = 0;
    for (const guard of this) octets += guard.sealOctets;
    return octets;
  }

  get isStrict(): boolean {
    for (const guard of this) if (guard.isStrict) return true;
    return false;
  }

  seal(message: Uint8Array, source: Address | undefined): Uint8Array {
    let sealed = message;
    for (const guard of this) sealed = guard.seal(sealed, source);
    return sealed;
  }

  check(frame: Frame, datagram: Datagram): Drop | undefined {
    for (const guard of this) {
      const drop = guard.check(frame, datagram);
      if (drop) return drop;
    }
    return undefined;
  }
}
