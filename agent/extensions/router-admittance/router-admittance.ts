/** Router admittance: each message carries its originator's own signature (RFC 7859). */
import type { Address, Family } from '../../../core/address.ts';
import { Drop } from '../../drops.ts';
import type { Datagram, Guard } from '../../guards.ts';
import type { HelloExtension } from '../../nhdp/nhdp.ts';
import type { Hello } from '../../nhdp/read-hello.ts';
import { HELLO } from '../../nhdp/tlvs.ts';
import type { ManetInterface } from '../../nhdp/tuples.ts';
import type { HelloDraft } from '../../nhdp/write-hello.ts';
import type { Frame } from '../../wire/message.ts';
import type { ExtensionHost } from '../extension.ts';
import { type Icv, openMessage, sealMessage, sourceField, TIMESTAMP_OCTETS } from '../security/icv.ts';
import type { Protection } from '../security/protection.ts';
import { isEccsi } from './identity.ts';
import type { Keyring, RouterKey } from './keyring.ts';

/** An address that has signed belongs to that router for this long. Links are signed anew more often. */
const OWNERSHIP_MS = 90_000;

export class RouterAdmittance implements Guard, HelloExtension {
  keyring: Keyring;
  readonly #host: ExtensionHost;
  readonly #protection: Protection;
  /** When each address last signed. Only an authority can add to them. */
  readonly #signedMs = new Map<Address, number>();

  constructor(host: ExtensionHost, protection: Protection, keyring: Keyring) {
    this.#host = host;
    this.#protection = protection;
    this.keyring = keyring;
  }

  get sealOctets(): number {
    return TIMESTAMP_OCTETS + this.keyring.icvOctets;
  }

  get isStrict(): boolean {
    return this.#protection.mode === 'strict';
  }

  /** The key that this router signs with. */
  keyIn(family: Family): RouterKey | undefined {
    const originator = this.#originatorIn(family);
    return originator && this.keyring.keyFor(originator);
  }

  /** Where NHDP runs alone, the identity would otherwise be the source address, which has no key. */
  extend(draft: HelloDraft, { family }: ManetInterface): void {
    draft.originator ??= this.#originatorIn(family);
  }

  seal(message: Uint8Array, source: Address | undefined): Uint8Array {
    const key = this.keyIn(((message[1] as number) & 0x0f) === 3 ? 'ipv4' : 'ipv6');
    if (!key) return message;
    return sealMessage(message, this.#protection.timeS, source !== undefined, (covered) => [
      this.keyring.sign(key, covered, source && sourceField(source)),
    ]);
  }

  check(frame: Frame, { source }: Datagram): Drop | undefined {
    return this.#protection.judge(this.#faultOf(frame, source), source);
  }

  /** A key vouches for one address. But a router may at least not list another's as an address of its own. */
  refuse({ originator, neighborAddresses, source }: Hello): Drop | undefined {
    const sinceMs = this.#host.clock.now() - OWNERSHIP_MS;
    const taken = neighborAddresses
      .flatMap((own) => (own.isHost ? own : [...this.#signedMs.keys()].filter((signer) => own.contains(signer))))
      .find((address) => address !== originator && (this.#signedMs.get(address) ?? sinceMs) > sinceMs);
    return taken && this.#protection.judge(new Drop('foreign-address', `${originator} claims ${taken}`), source);
  }

  /** Why `icv` is not the signature of `address`. */
  verify(icv: Icv, address: Address, covered: Uint8Array, before?: Uint8Array): Drop | undefined {
    const signer = this.keyring.verify(icv, address, covered, before);
    if (signer instanceof Drop) return signer;
    if (signer === address) this.#signedMs.set(address, this.#host.clock.now());
    return undefined;
  }

  #faultOf({ type, originator, octets }: Frame, source: Address): Drop | undefined {
    // RFC 7859 §4.3
    const address = originator ?? (type === HELLO ? source : undefined);
    if (!address) return new Drop('bad-header', 'no originator address');
    const { icvs, timestamps, covered } = openMessage(octets);
    // §4.1: a message has only one.
    const found = icvs.find(({ icv }) => isEccsi(icv));
    if (!found) return new Drop('unsigned', `${address} has not signed with a key of its own`);
    const fault = this.verify(found.icv, address, covered, found.coversSource ? sourceField(source) : undefined);
    return fault ?? this.#protection.checkTimestamps(timestamps, type);
  }

  #originatorIn(family: Family): Address | undefined {
    return this.#host.router.stacks[family].olsrv2.local.originator;
  }
}
