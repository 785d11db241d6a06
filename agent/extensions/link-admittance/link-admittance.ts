/**
 * Link admittance (Clausen and Herberg) for one address family. A router gives each symmetric neighbor a voucher, and
 * shows the neighbor's voucher wherever it lists that neighbor. The message's own signature is the other end's.
 *
 * The paper signs every link in every message. Here a voucher serves for a minute, and is given only until it is shown.
 */
import { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import type { Stack } from '../../inbox.ts';
import { LIMITS } from '../../limits.ts';
import { sameAddresses } from '../../nhdp/address-index.ts';
import type { HelloExtension } from '../../nhdp/nhdp.ts';
import { type Hello, isListedSymmetric } from '../../nhdp/read-hello.ts';
import { tlvsOfType } from '../../nhdp/tlvs.ts';
import type { LinkTuple, NeighborTuple } from '../../nhdp/tuples.ts';
import type { HelloDraft } from '../../nhdp/write-hello.ts';
import type { Advertisement, Tc } from '../../olsrv2/read-tc.ts';
import type { TcExtension } from '../../olsrv2/tc-extension.ts';
import type { Tlv } from '../../wire/message.ts';
import type { RouterKey } from '../router-admittance/keyring.ts';
import type { RouterAdmittance } from '../router-admittance/router-admittance.ts';
import type { Protection } from '../security/protection.ts';
import { Ledger } from './ledger.ts';
import { VOUCHER_GIVEN, VOUCHER_SHOWN, type Voucher, writeVoucher } from './voucher.ts';

const RENEWAL_S = 60;

/** This router's voucher for a neighbor, with what it was made from. */
interface Given {
  readonly value: Uint8Array;
  readonly key: RouterKey;
  readonly holder: Address;
  readonly timeS: number;
  readonly addresses: readonly Address[];
  isShown: boolean;
}

export class LinkAdmittance {
  readonly ledger: Ledger;
  readonly hellos: HelloExtension = {
    extend: (draft) => this.#extendHello(draft),
    admit: (hello) => this.#admitTwoHops(hello),
    receive: (hello, link) => this.#receiveHello(hello, link),
  };
  readonly tcs: TcExtension = {
    annotate: (neighbor) => this.#show(neighbor),
    admit: (tc) => this.#admitAdvertisements(tc),
  };
  readonly #stack: Stack;
  readonly #routers: RouterAdmittance;
  readonly #protection: Protection;
  readonly #given = new WeakMap<NeighborTuple, Given>();
  readonly #held = new WeakMap<NeighborTuple, { readonly voucher: Voucher; readonly holder: Address }>();

  constructor(stack: Stack, clock: Clock, routers: RouterAdmittance, protection: Protection) {
    this.ledger = new Ledger(clock, routers, protection);
    this.#stack = stack;
    this.#routers = routers;
    this.#protection = protection;
  }

  #extendHello({ originator, local, listed }: HelloDraft): void {
    if (!originator) return;
    const others = local.map(({ address }) => address).filter((one) => one !== originator && !one.isLinkLocal);
    const addresses = [originator, ...others.toSorted(Address.compare)].slice(0, LIMITS.addressesPerNeighbor);
    const done = new Set<NeighborTuple>();
    // The same address carries the voucher as in a TC, if it is listed.
    const isOriginator = ({ address, neighbor }: (typeof listed)[number]): boolean => address === neighbor?.originator;
    for (const { address, neighbor, tlvs } of [...listed.filter(isOriginator), ...listed]) {
      if (!neighbor || address.isLinkLocal || done.has(neighbor)) continue;
      done.add(neighbor);
      tlvs.push(...this.#give(neighbor, addresses), ...this.#show(neighbor));
    }
  }

  #give(neighbor: NeighborTuple, addresses: readonly Address[]): Tlv[] {
    const { originator: holder, family } = neighbor;
    const key = this.#routers.keyIn(family);
    if (!holder || !key) return [];
    const { timeS } = this.#protection;
    let given = this.#given.get(neighbor);
    const isCurrent = (old: Given): boolean =>
      old.key === key &&
      old.holder === holder &&
      Math.abs(timeS - old.timeS) < RENEWAL_S &&
      old.addresses[0] === addresses[0] &&
      sameAddresses(old.addresses, addresses);
    if (!given || !isCurrent(given)) {
      const value = writeVoucher(holder, timeS, addresses, (covered) => this.#routers.keyring.sign(key, covered));
      given = { value, key, holder, timeS, addresses, isShown: false };
      this.#given.set(neighbor, given);
    }
    return given.isShown ? [] : [{ type: VOUCHER_GIVEN, typeExtension: 0, value: given.value }];
  }

  #show(neighbor: NeighborTuple): Tlv[] {
    const voucher = this.#voucherOf(neighbor);
    return voucher ? [{ type: VOUCHER_SHOWN, typeExtension: 0, value: voucher.octets }] : [];
  }

  /** None if either end has taken another originator address since. */
  #voucherOf(neighbor: NeighborTuple): Voucher | undefined {
    const held = this.#held.get(neighbor);
    const fits = held?.holder === this.#stack.olsrv2.local.originator && held?.voucher.signer === neighbor.originator;
    return fits ? held?.voucher : undefined;
  }

  #receiveHello(hello: Hello, { neighbor }: LinkTuple): void {
    const { nhdp, olsrv2 } = this.#stack;
    const holder = olsrv2.local.originator;
    const isOurs = (address: Address): boolean => address === holder || nhdp.local.addresses.includes(address);
    const ours = [...hello.addresses.values()].filter(({ address }) => isOurs(address));
    if (!holder || ours.length === 0) return;
    const tlvs = ours.flatMap((entry) => entry.tlvs);
    const given = this.#given.get(neighbor);
    if (given) {
      const isGiven = ({ value }: Tlv): boolean => Buffer.compare(value, given.value) === 0;
      given.isShown = ours.some(isListedSymmetric) && tlvsOfType(tlvs, VOUCHER_SHOWN).some(isGiven);
    }
    const [offer] = tlvsOfType(tlvs, VOUCHER_GIVEN);
    const known = this.#voucherOf(neighbor);
    const voucher = offer && this.ledger.accept(offer.value, holder, hello.source, known);
    if (!voucher || voucher.signer !== neighbor.originator) return;
    this.#held.set(neighbor, { voucher, holder });
    if (!known || !sameAddresses(known.addresses, voucher.addresses)) nhdp.triggerHello();
  }

  #admitTwoHops({ originator, source, message, validityMs }: Hello): (address: Address) => boolean {
    const admits = this.ledger.read(originator ?? source, message, validityMs);
    return (address) => admits(address, false);
  }

  /** An attached network is no link, and has no other end to sign for it. */
  #admitAdvertisements({ originator, message, validityMs }: Tc): (advertisement: Advertisement) => boolean {
    const admits = this.ledger.read(originator, message, validityMs);
    return ({ kind, to }) => kind === 'attached' || admits(to, kind === 'router');
  }
}
