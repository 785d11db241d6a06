/** The vouchers that other routers have shown. They are remembered, since a split message parts one from its addresses. */
import type { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import { Drop } from '../../drops.ts';
import { LIMITS } from '../../limits.ts';
import { tlvsOfType } from '../../nhdp/tlvs.ts';
import type { Message } from '../../wire/message.ts';
import type { RouterAdmittance } from '../router-admittance/router-admittance.ts';
import type { Protection } from '../security/protection.ts';
import { readVoucher, VOUCHER_SHOWN, type Voucher } from './voucher.ts';

/** Where timestamps are checked, a link that has gone can be claimed for this long, and the clocks' tolerance. */
const VOUCHER_LIFETIME_MS = 180_000;
/** A new link is listed a few HELLOs before its voucher. Only one that stays without is counted as refused. */
const GRACE_MS = 15_000;
const SWEEP_MS = 60_000;

/** What is known of the routers that one router lists, until the last message that bore on it expires. */
interface Account {
  /** By the address that carried it. */
  readonly shown: Map<Address, { readonly voucher: Voucher; untilMs: number }>;
  readonly unvouched: Map<Address, { readonly sinceMs: number; untilMs: number }>;
}

/** Whether the holder's link to an address is admitted. An originator address must have signed by itself. */
export type Admission = (address: Address, isOriginator: boolean) => boolean;

export class Ledger {
  readonly #clock: Clock;
  readonly #routers: RouterAdmittance;
  readonly #protection: Protection;
  readonly #accounts = new Map<Address, Account>();
  #sweptMs: number;
  /** In all accounts. What has been deleted counts until the next sweep. */
  #unvouchedCount = 0;

  constructor(clock: Clock, routers: RouterAdmittance, protection: Protection) {
    this.#clock = clock;
    this.#routers = routers;
    this.#protection = protection;
    this.#sweptMs = clock.now();
  }

  /** Takes the vouchers from a message of `holder`. */
  read(holder: Address, message: Message, validityMs: number): Admission {
    this.#sweep();
    const account: Account = this.#accounts.get(holder) ?? { shown: new Map(), unvouched: new Map() };
    const nowMs = this.#clock.now();
    for (const { address, tlvs } of message.addresses) {
      const [tlv] = tlvsOfType(tlvs, VOUCHER_SHOWN);
      if (tlv) this.#enter(account, holder, address, tlv.value, nowMs + validityMs);
    }
    // A tolerant router hears any originator address that a sender makes up. Only one with a voucher is sure of room.
    if (account.shown.size > 0 || this.#accounts.size < LIMITS.advertisingRouters) this.#accounts.set(holder, account);
    const valid = [...account.shown.values()].filter(({ untilMs }) => untilMs > nowMs).map(({ voucher }) => voucher);
    const signers = new Set(valid.map(({ signer }) => signer));
    const addresses = new Set(valid.flatMap((voucher) => voucher.addresses.map(({ network }) => network)));
    return (address, isOriginator) => {
      const vouching = isOriginator ? signers : addresses;
      if (!vouching.has(address.network)) return this.#doWithout(account, holder, address, validityMs);
      account.unvouched.delete(address);
      return true;
    };
  }

  /** `known` is not verified again. Undefined if the voucher does not hold, which has then been counted. */
  accept(value: Uint8Array, holder: Address, shownBy: Address, known: Voucher | undefined): Voucher | undefined {
    const isKnown = known !== undefined && Buffer.compare(known.octets, value) === 0;
    const voucher = isKnown ? known : readVoucher(value, holder);
    const fault = voucher
      ? (this.#checkAge(voucher) ?? (isKnown ? undefined : this.#verify(voucher)))
      : new Drop('bad-signature', 'the signature of a link is malformed');
    if (fault || !isKnown) this.#protection.judge(fault, shownBy);
    return fault ? undefined : voucher;
  }

  /** For when the keys have changed. */
  reverify(): void {
    for (const { shown } of this.#accounts.values()) {
      for (const [address, { voucher }] of shown) if (this.#verify(voucher)) shown.delete(address);
    }
  }

  #enter({ shown }: Account, holder: Address, address: Address, value: Uint8Array, untilMs: number): void {
    const known = shown.get(address);
    if (!known && shown.size >= LIMITS.neighborAddresses) return;
    const voucher = this.accept(value, holder, holder, known?.voucher);
    if (voucher) shown.set(address, { voucher, untilMs: Math.max(untilMs, known?.untilMs ?? 0) });
    else shown.delete(address);
  }

  /** Whether a link without a voucher is admitted all the same. */
  #doWithout({ unvouched }: Account, holder: Address, address: Address, validityMs: number): boolean {
    const nowMs = this.#clock.now();
    const known = unvouched.get(address);
    const sinceMs = known && known.untilMs > nowMs ? known.sinceMs : nowMs;
    const isFull = unvouched.size >= LIMITS.neighborAddresses || this.#unvouchedCount >= LIMITS.topologyTuples;
    const hasRoom = known !== undefined || (!isFull && this.#accounts.has(holder));
    if (hasRoom && !known) this.#unvouchedCount++;
    if (hasRoom) unvouched.set(address, { sinceMs, untilMs: nowMs + validityMs });
    if (!hasRoom || nowMs - sinceMs > Math.max(GRACE_MS, validityMs)) {
      this.#protection.judge(new Drop('unsigned-link', `${address} has not signed its link to ${holder}`), holder);
    }
    return this.#protection.mode !== 'strict';
  }

  #verify({ icv, signer, covered }: Voucher): Drop | undefined {
    return this.#routers.verify(icv, signer, covered);
  }

  #checkAge({ timeS }: Voucher): Drop | undefined {
    const { timestamps } = this.#protection;
    return timestamps && this.#protection.checkAge(timeS, VOUCHER_LIFETIME_MS + timestamps.tcMs);
  }

  #sweep(): void {
    const nowMs = this.#clock.now();
    if (nowMs < this.#sweptMs + SWEEP_MS) return;
    this.#sweptMs = nowMs;
    this.#unvouchedCount = 0;
    for (const [holder, { shown, unvouched }] of this.#accounts) {
      for (const entries of [shown, unvouched]) {
        for (const [address, { untilMs }] of entries) if (untilMs <= nowMs) entries.delete(address);
      }
      this.#unvouchedCount += unvouched.size;
      if (shown.size + unvouched.size === 0) this.#accounts.delete(holder);
    }
  }
}
