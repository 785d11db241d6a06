/** NHDP (RFC 6130, RFC 7466) for one address family. It does no I/O. */
import { ADDRESS_LENGTH, type Address, type Family } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import type { InterfaceParameters, RouterParameters } from '../../core/parameters.ts';
import type { Random } from '../../core/random.ts';
import { Drop } from '../drops.ts';
import type { Message } from '../wire/message.ts';
import { encodeInParts } from '../wire/split.ts';
import { AddressIndex, sameAddresses } from './address-index.ts';
import type { NhdpEvents } from './events.ts';
import { countPacket } from './link-quality.ts';
import { LocalBase } from './local-base.ts';
import { Neighborhood } from './neighborhood.ts';
import { processHello } from './process-hello.ts';
import { type Hello, readHello } from './read-hello.ts';
import { Schedule, type Timing } from './schedule.ts';
import { HELLO } from './tlvs.ts';
import type { LinkStatus, LinkTuple, LocalInterface, ManetInterface } from './tuples.ts';
import { draftGoodbye, draftHello, type HelloDraft } from './write-hello.ts';

/** The ways in which another protocol may take part in HELLOs (RFC 6130 §16). */
export interface HelloExtension {
  /** Adds to an outgoing HELLO. */
  extend?(draft: HelloDraft, iface: ManetInterface): void;
  /** Refuses an incoming HELLO before it changes anything. */
  refuse?(hello: Hello, iface: ManetInterface): Drop | undefined;
  /** Says which of the symmetric neighbors that a HELLO lists may be in the 2-Hop Set. */
  admit?(hello: Hello, iface: ManetInterface): (address: Address) => boolean;
  /** Reads a HELLO that has updated `link`, whose status is not yet settled. It may expire `link.symTimeMs`. */
  receive?(hello: Hello, link: LinkTuple): void;
  /** Claims an address for this router, so that it is never taken for a 2-hop neighbor's. */
  owns?(address: Address): boolean;
}

/** Where messages go. */
export interface Outlet {
  /** The longest message that, once it is sealed, fits into one packet and into `mostOctets`. */
  maxMessageOctets(iface: ManetInterface, mostOctets?: number): number;
  /** Finishes a message of this router. `iface` is given if the message travels only one hop, from there. */
  seal(message: Uint8Array, iface?: ManetInterface): Uint8Array;
  /** The messages leave within `delayMs`, and sooner if a packet leaves anyway. */
  send(iface: ManetInterface, messages: readonly Uint8Array[], delayMs: number): void;
}

export interface NhdpOptions {
  readonly family: Family;
  readonly clock: Clock;
  readonly random: Random;
  readonly events: NhdpEvents;
  readonly outlet: Outlet;
  readonly latenessMs?: number;
}

export interface ConfiguredInterface extends LocalInterface {
  readonly parameters: InterfaceParameters;
}

export class Nhdp {
  readonly family: Family;
  readonly local: LocalBase;
  readonly neighborhood: Neighborhood;
  /** By index. */
  readonly interfaces = new Map<number, ManetInterface>();
  readonly extensions: HelloExtension[] = [];
  readonly #options: NhdpOptions;
  readonly #schedules = new Map<ManetInterface, Schedule>();

  constructor(options: NhdpOptions) {
    this.family = options.family;
    this.#options = options;
    this.local = new LocalBase(options.clock);
    this.neighborhood = new Neighborhood(options.family, options.clock, options.events);
    this.neighborhood.news.on((iface) => this.triggerHello(iface));
  }

  /** §5.5 and §9. Each interface has at least one address, and only addresses of this family. */
  configure(interfaces: readonly ConfiguredInterface[], parameters: RouterParameters): void {
    const before = this.local.addresses;
    this.local.update(interfaces, parameters.iHoldTimeMs);
    this.neighborhood.lostNeighbors.setHoldTime(parameters.nHoldTimeMs);
    const manet = interfaces.filter((config) => config.manet);
    for (const iface of this.interfaces.values()) {
      if (!manet.some(({ index }) => index === iface.index)) this.#removeInterface(iface);
    }
    for (const config of manet) this.#updateInterface(this.interfaces.get(config.index) ?? this.#add(config), config);
    this.forgetOwnAddresses();
    if (!sameAddresses(before, this.local.addresses)) this.triggerHello();
    if (manet.length === 0) this.neighborhood.lostNeighbors.remove(this.neighborhood.lostNeighbors.tuples.keys());
  }

  /** §9.3: nobody else has an address of ours. */
  forgetOwnAddresses(): void {
    const { neighborhood } = this;
    for (const link of this.links()) {
      const { iface, neighbor } = link;
      const addresses = link.addresses.concat(neighbor.addresses, neighbor.originator ?? []);
      if (addresses.some((address) => this.#isOwnOn(iface, address))) {
        neighborhood.removeLinks([link], 'local');
        continue;
      }
      const own = [...link.twoHops.values()].filter(({ address }) => this.#isOwn(address));
      for (const tuple of own) neighborhood.removeTwoHop(tuple);
      if (own.length > 0) neighborhood.settle(link, 'local');
    }
    neighborhood.lostNeighbors.remove([...neighborhood.lostNeighbors.tuples.keys()].filter(this.#isOwn));
  }

  /** The Link Sets of all interfaces. */
  links(): LinkTuple[] {
    return [...this.interfaces.values()].flatMap((iface) => [...iface.links]);
  }

  /** On one interface, or on all. */
  triggerHello(iface?: ManetInterface): void {
    for (const [owner, schedule] of this.#schedules) if (!iface || iface === owner) schedule.trigger();
  }

  /** §14.3: to be called before the packet's messages are processed. */
  countPacket(link: LinkTuple, sequenceNumber: number | undefined): void {
    countPacket(link, sequenceNumber, this.#options.clock.now());
    this.neighborhood.judgeQuality(link, 'link-quality');
  }

  /** §12. */
  receiveHello(iface: ManetInterface, message: Message, source: Address, octets: number): Drop | undefined {
    const hello = readHello(message, source, iface.parameters.hHoldTimeMs);
    if (hello instanceof Drop) return hello;
    const refusal = this.#refuse(hello, iface);
    if (refusal) return refusal;
    const { link, drop } = processHello(hello, {
      neighborhood: this.neighborhood,
      iface,
      nowMs: this.#options.clock.now(),
      isOwn: this.#isOwn,
      admissions: this.extensions.flatMap((extension) => extension.admit?.(hello, iface) ?? []),
      onUpdated: (updated) => {
        for (const extension of this.extensions) extension.receive?.(hello, updated);
      },
    });
    if (link) this.#options.events.helloReceived.emit(link, octets);
    return drop;
  }

  /** Tells the neighbors on an interface that it is about to go. */
  sayGoodbye(iface: ManetInterface): void {
    this.#send(iface, draftGoodbye(iface, this.local.addresses), true, []);
  }

  #refuse(hello: Hello, iface: ManetInterface): Drop | undefined {
    const isOwn = (address: Address): boolean => this.#isOwnOn(iface, address);
    const own = hello.sendingAddresses.concat(hello.neighborAddresses, hello.originator ?? []).find(isOwn);
    if (own) return new Drop('own-address', `${own}`);
    for (const extension of this.extensions) {
      const drop = extension.refuse?.(hello, iface);
      if (drop) return drop;
    }
    return undefined;
  }

  readonly #isOwn = (address: Address): boolean =>
    this.local.overlaps(address) || this.extensions.some((extension) => extension.owns?.(address));

  #isOwnOn(iface: ManetInterface, address: Address): boolean {
    return address.isLinkLocal ? iface.addresses.some((own) => own.overlaps(address)) : this.#isOwn(address);
  }

  #add({ index, name, parameters }: ConfiguredInterface): ManetInterface {
    const { family, clock, random, latenessMs } = this.#options;
    const links = { links: new Set<LinkTuple>(), linksByAddress: new AddressIndex<LinkTuple>() };
    const iface: ManetInterface = { family, index, name, addresses: [], parameters, ...links };
    const send = (triggered: boolean): void =>
      this.#send(iface, draftHello(iface, this.local.addresses, this.neighborhood), triggered, iface.links);
    this.interfaces.set(index, iface);
    this.#schedules.set(iface, new Schedule(clock, random, () => helloTiming(iface.parameters, latenessMs), send));
    return iface;
  }

  #updateInterface(iface: ManetInterface, { name, addresses, parameters }: ConfiguredInterface): void {
    const holdTimeChangeMs = parameters.lHoldTimeMs - iface.parameters.lHoldTimeMs;
    const isReaddressed = !sameAddresses(iface.addresses, addresses);
    Object.assign(iface, { name, addresses, parameters });
    this.#schedules.get(iface)?.retime();
    if (isReaddressed) this.triggerHello(iface);
    for (const link of iface.links) {
      if (!link.pending) link.timeMs = Math.max(link.heardTimeMs, link.timeMs + holdTimeChangeMs);
      this.neighborhood.judgeQuality(link, 'link-quality');
      this.neighborhood.settle(link, 'local');
    }
  }

  #removeInterface(iface: ManetInterface): void {
    this.#schedules.get(iface)?.stop();
    this.#schedules.delete(iface);
    this.interfaces.delete(iface.index);
    this.neighborhood.removeLinks(iface.links, 'local');
  }

  #send(iface: ManetInterface, draft: HelloDraft, triggered: boolean, listedLinks: Iterable<LinkTuple>): void {
    const { outlet, events } = this.#options;
    for (const extension of this.extensions) extension.extend?.(draft, iface);
    const { originator, tlvs, local, listed } = draft;
    const message = { type: HELLO, addressLength: ADDRESS_LENGTH[this.family], originator, tlvs, addresses: local };
    const parts = encodeInParts(() => message, listed, outlet.maxMessageOctets(iface)).map((part) =>
      outlet.seal(part, iface),
    );
    outlet.send(iface, parts, 0);
    const statuses = [...listedLinks].map((link) => link.status);
    parts.forEach(({ length: octets }, part) => {
      const count = (status: LinkStatus): number => (part > 0 ? 0 : statuses.filter((one) => one === status).length);
      const counts = { symmetric: count('symmetric'), heard: count('heard'), lost: count('lost') };
      events.helloSent.emit({ iface, triggered, part, octets, ...counts });
    });
  }
}

function helloTiming(parameters: InterfaceParameters, latenessMs: number | undefined): Timing {
  return {
    latenessMs,
    intervalMs: parameters.helloIntervalMs,
    minIntervalMs: parameters.helloMinIntervalMs,
    periodicJitterMs: parameters.hpMaxJitterMs,
    triggeredJitterMs: parameters.htMaxJitterMs,
  };
}
