/** Sends this router's declarations in one family, and floods those of others (DAD-MPR flooding, RR-5747 §4.5). */
import type { Address, Family } from '../../../core/address.ts';
import { Alarm } from '../../../core/clock.ts';
import { WILL_NEVER } from '../../../core/parameters.ts';
import { Drop } from '../../drops.ts';
import type { Delivery, Stack } from '../../inbox.ts';
import type { NeighborTuple } from '../../nhdp/tuples.ts';
import { isNewer } from '../../olsrv2/sequence.ts';
import { decodeMessage } from '../../wire/decode.ts';
import { type Frame, Malformed } from '../../wire/message.ts';
import type { ExtensionHost } from '../extension.ts';
import { type Claimant, Claims, type ConflictListener } from './claims.ts';
import { type Declaration, isDeclarable, MOST_ADDRESSES, readDeclaration, writeDeclaration } from './declaration.ts';

/** After a start, a change of address or the first word of a rival, this many declarations go in quick succession. */
const BURST = 4;
export const QUICK_INTERVAL_MS = 5000;
/** A flood is not acknowledged, and a conflict should not end because a few were lost. */
const INTERVALS_OF_VALIDITY = 5;
/** Thirty times what 500 routers need at the default interval. */
export const MOST_RELAYS_PER_SECOND = 500;

export interface Self extends Pick<Declaration, 'identifier' | 'run' | 'name'> {
  readonly intervalMs: number;
}

/** The paper's duplicate tuple, for a router's latest declaration. */
interface Passage {
  readonly sequenceNumber: number;
  readonly receivedOn: number[];
  isRelayed: boolean;
}

export class Detector {
  readonly claims: Claims;
  readonly #host: ExtensionHost;
  readonly #stack: Stack;
  readonly #self: Self;
  readonly #alarm: Alarm;
  readonly #passages = new WeakMap<Claimant, Passage>();
  /** Undefined while the family does not run. */
  #own: Declaration | undefined;
  #sequenceNumber = 0;
  #sentMs = -Infinity;
  #quickLeft = 0;
  #relays = { second: 0, count: 0 };

  constructor(host: ExtensionHost, family: Family, self: Self, onConflict: ConflictListener) {
    this.claims = new Claims(host.clock, onConflict);
    this.#host = host;
    this.#stack = host.router.stacks[family];
    this.#self = self;
    this.#alarm = new Alarm(host.clock, () => this.#send());
  }

  /** To be called when the router has been configured. */
  adapt(): void {
    const before = this.#own;
    if (!this.#redeclare()) this.stop();
    else if (`${before?.addresses}` !== `${this.#own?.addresses}`) this.#hurry();
  }

  stop(): void {
    this.#own = undefined;
    this.#alarm.cancel();
    this.claims.clear();
  }

  /** From any sender, since two routers with one address never form a link. */
  receive(frame: Frame, delivery: Delivery): Drop | undefined {
    const own = this.#own;
    if (!own || !this.#stack.olsrv2.local.runsOn(delivery.iface)) return undefined;
    const { originator, sequenceNumber } = frame;
    if (!originator || sequenceNumber === undefined) return new Drop('bad-header', 'no originator or sequence number');
    const message = decodeMessage(frame);
    if (message instanceof Malformed) return new Drop(message.reason, message.detail);
    const declaration = readDeclaration(message, originator);
    if (declaration instanceof Drop) return declaration;
    const known = this.claims.find(declaration);
    if (known?.isLocal) return undefined;

    // §4.5 (1) and (2)
    let passage = known && this.#passages.get(known);
    if (!passage || isNewer(sequenceNumber, passage.sequenceNumber)) {
      const isNewRival = declaration.addresses.some((one) => own.addresses.includes(one) && !known?.sinceMs.has(one));
      const claimant = this.claims.put(declaration);
      // A message that cannot be remembered must not be relayed, or it might circle.
      if (!claimant) return new Drop('set-full', `the declared addresses, for ${originator}`);
      passage = { sequenceNumber, receivedOn: [], isRelayed: false };
      this.#passages.set(claimant, passage);
      if (isNewRival) this.#hurry();
    }
    if (passage.sequenceNumber !== sequenceNumber || passage.isRelayed) return undefined;
    return this.#considerRelaying(frame, declaration, passage, delivery);
  }

  /** Whether it, or a neighbor in any state, has the address. */
  isNear(address: Address): boolean {
    return this.#own?.addresses.includes(address) || this.#isNeighbor(address);
  }

  /** §4.5 (3). */
  #considerRelaying(frame: Frame, declaration: Declaration, passage: Passage, delivery: Delivery): Drop | undefined {
    const { olsrv2 } = this.#stack;
    const { willFlooding, fMaxJitterMs } = olsrv2.local.parameters;
    const { hopLimit = 0, hopCount = 0 } = frame;
    const { iface, link, isFromSelector, jitter } = delivery;
    if (hopLimit <= 1 || hopCount === 255 || willFlooding === WILL_NEVER) return undefined;
    // (a). As in RFC 7181 §14, only a copy that came over a symmetric link counts as the interface's first.
    const isMprsTurn = isFromSelector && !passage.receivedOn.includes(iface.index);
    if (link?.status === 'symmetric' && !passage.receivedOn.includes(iface.index)) passage.receivedOn.push(iface.index);
    // (b), rule 1
    const isOfNeighbor = this.#isNeighbor(declaration.originator);
    if (!isMprsTurn && !isOfNeighbor && !this.#distrustsMprs(declaration)) return undefined;

    const second = Math.floor(this.#host.clock.now() / 1000);
    if (second !== this.#relays.second) this.#relays = { second, count: 0 };
    if (++this.#relays.count > MOST_RELAYS_PER_SECOND) return new Drop('set-full', 'too many declarations to relay');
    passage.isRelayed = true;
    const copy = isOfNeighbor && frame.hopCount ? { ...frame, hopCount: 0 } : frame;
    this.#host.router.relay(copy, olsrv2.interfaces, jitter * fMaxJitterMs);
    return undefined;
  }

  /**
   * In place of rule 2bis (§4.6), which would change the MPRs. They fail only where two routers within two hops of a
   * third share an address. By rule 1 the third hears both, and here it passes both on. So their neighbors learn of it,
   * and relay everything.
   */
  #distrustsMprs({ addresses }: Declaration): boolean {
    const isDisputed = (address: Address | undefined): boolean => !!address && this.claims.isDisputed(address);
    if (addresses.some(isDisputed) || this.#own?.addresses.some(isDisputed)) return true;
    return this.#neighbors().some((neighbor) => isDisputed(neighbor.originator) || neighbor.addresses.some(isDisputed));
  }

  #neighbors(): NeighborTuple[] {
    return [...this.#stack.nhdp.neighborhood.neighbors];
  }

  #isNeighbor(address: Address): boolean {
    const { byOriginator, byAddress } = this.#stack.nhdp.neighborhood;
    return byOriginator.has(address) || byAddress.find(address) !== undefined;
  }

  #redeclare(): Declaration | undefined {
    const { nhdp, olsrv2 } = this.#stack;
    const { originator } = olsrv2.local;
    if (!originator || olsrv2.interfaces.length === 0) return undefined;
    const addresses = [...new Set([originator, ...nhdp.local.addresses])].filter(isDeclarable).slice(0, MOST_ADDRESSES);
    const symmetric = this.#neighbors().flatMap((one) => (one.state === 'symmetric' && one.originator) || []);
    // The same one for as long as it lasts, since each change makes the NMS read the conflicts again.
    const neighbor = symmetric.find((one) => one === this.#own?.neighbor) ?? symmetric[0];
    const validityMs = INTERVALS_OF_VALIDITY * this.#self.intervalMs;
    this.#own = { ...this.#self, originator, addresses, neighbor, validityMs };
    this.claims.setLocal(this.#own);
    return this.#own;
  }

  #hurry(): void {
    const { clock, random } = this.#host;
    this.#quickLeft = BURST;
    this.#alarm.noLaterThan(Math.max(clock.now() + random() * 500, this.#sentMs + 0.9 * QUICK_INTERVAL_MS));
  }

  #send(): void {
    const { router, clock, random } = this.#host;
    const own = this.#redeclare();
    if (!own) return;
    this.#sequenceNumber = (this.#sequenceNumber + 1) & 0xffff;
    this.#sentMs = clock.now();
    this.#quickLeft = Math.max(0, this.#quickLeft - 1);
    // RFC 5148 §5.1
    this.#alarm.set(
      this.#sentMs + (this.#quickLeft > 0 ? QUICK_INTERVAL_MS : this.#self.intervalMs) * (1 - random() / 10),
    );
    const message = writeDeclaration(own, this.#sequenceNumber, this.#self.intervalMs);
    router.originate(message, this.#stack.olsrv2.interfaces);
  }
}
