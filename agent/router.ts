/**
 * One router: NHDP and OLSRv2 for IPv4 and for IPv6, behind one configuration. It does no I/O. The clock, randomness
 * and packets are handed in, so the lab and a real machine run the same code.
 */
import { type Address, FAMILIES, type Family } from '../core/address.ts';
import type { Clock } from '../core/clock.ts';
import { InputError } from '../core/errors.ts';
import { findParameterFault } from '../core/parameter-check.ts';
import {
  interfaceParameters,
  type ParameterSettings,
  type RouterParameters,
  routerParameters,
} from '../core/parameters.ts';
import { type Random, randomBelow } from '../core/random.ts';
import { Signal } from '../core/signal.ts';
import type { Drop, DropReason } from './drops.ts';
import { DualStack } from './dual-stack.ts';
import type { Extension } from './extensions/extension.ts';
import { Guards } from './guards.ts';
import { Inbox, type MessageHandler, type Stack } from './inbox.ts';
import { NhdpEvents } from './nhdp/events.ts';
import { Nhdp, type Outlet } from './nhdp/nhdp.ts';
import type { LocalInterface, ManetInterface, NeighborTuple } from './nhdp/tuples.ts';
import { Olsrv2Events } from './olsrv2/events.ts';
import { type LinkMetric, Olsrv2 } from './olsrv2/olsrv2.ts';
import { SequenceNumbers } from './olsrv2/sequence.ts';
import type { AttachedNetwork, Route } from './olsrv2/tuples.ts';
import { Outbox } from './outbox.ts';
import { encodeMessage, forwardedCopy } from './wire/encode.ts';
import type { Frame, Message } from './wire/message.ts';

export interface RouterInterface extends LocalInterface {
  /** Whether OLSRv2 runs on this MANET interface, or NHDP alone. True unless given. */
  readonly olsrv2?: boolean;
  /** 1500 unless given. */
  readonly mtu?: number;
}

export interface RouterConfig {
  /** At most one per family. A family runs if it has one, on each MANET interface that has an address of that family. */
  readonly originators: readonly Address[];
  readonly interfaces: readonly RouterInterface[];
  readonly attachedNetworks: readonly AttachedNetwork[];
  readonly parameters: ParameterSettings;
}

export interface RouterOptions {
  readonly clock: Clock;
  readonly random: Random;
  /** How late the clock's timers may run in a busy process. HELLOs are planned that much before they are due. */
  readonly latenessMs?: number;
  /** Sends to the link's MANET routers. It must not deliver the packet before it returns. */
  transmit(iface: ManetInterface, packet: Uint8Array): void;
  /** What `transmit` sends from, which a HELLO's signature covers. Unless given: the first address, link-local in IPv6. */
  sourceOf?(iface: ManetInterface): Address | undefined;
  /** Every link costs the same unless this is given. */
  readonly linkMetric?: LinkMetric;
  /** They start at random unless given. */
  readonly sequenceNumbers?: SequenceNumbers;
  readonly extensions?: readonly Extension[];
  /** Gets one line for the log about each thing that went wrong and did not stop the router. */
  warn?(message: string): void;
}

const DEFAULT_LINK_METRIC = 1024;

export class Router {
  readonly stacks: Readonly<Record<Family, Stack>>;
  readonly nhdpEvents = new NhdpEvents();
  readonly olsrv2Events = new Olsrv2Events();
  readonly configured = new Signal<[config: RouterConfig, previous: RouterConfig]>();
  readonly dropped = new Signal<[drop: Drop, iface: ManetInterface, source?: Address]>();
  readonly dropCounts = new Map<DropReason, number>();
  readonly extensions: readonly Extension[];
  readonly guards = new Guards();
  /** The owners of message types other than HELLO and TC. */
  readonly messageTypes = new Map<number, MessageHandler>();
  readonly #options: RouterOptions;
  readonly #dualStack = new DualStack(() => this.stacks.ipv4.olsrv2.local.originator);
  readonly #inbox: Inbox;
  readonly #outboxes = new Map<ManetInterface, Outbox>();
  #config: RouterConfig = { originators: [], interfaces: [], attachedNetworks: [], parameters: {} };
  #parameters = routerParameters({}, []);

  /** It is silent until it is configured, so that listeners can be added first. */
  constructor(options: RouterOptions) {
    const {
      clock,
      random,
      linkMetric = () => DEFAULT_LINK_METRIC,
      sourceOf = usualSourceOf,
      warn = () => {},
    } = options;
    const sequenceNumbers =
      options.sequenceNumbers ??
      new SequenceNumbers({ message: randomBelow(random, 0x10000), ansn: randomBelow(random, 0x10000) });
    const outlet: Outlet = {
      maxMessageOctets: (iface, mostOctets = Infinity) =>
        Math.min(mostOctets, this.#outboxOf(iface).maxMessageOctets) - this.guards.sealOctets,
      seal: (message, iface) => this.guards.seal(message, iface && sourceOf(iface)),
      send: (iface, messages, delayMs) => this.#outboxOf(iface).send(messages, delayMs),
    };
    const onDrop = (drop: Drop, iface: ManetInterface, source?: Address): void => {
      this.dropCounts.set(drop.reason, (this.dropCounts.get(drop.reason) ?? 0) + 1);
      this.dropped.emit(drop, iface, source);
    };
    const stack = (family: Family): Stack => {
      const nhdp = new Nhdp({ family, clock, random, outlet, events: this.nhdpEvents, latenessMs: options.latenessMs });
      const shared = { clock, random, outlet, sequenceNumbers, linkMetric, onDrop };
      return { nhdp, olsrv2: new Olsrv2(nhdp, { ...shared, events: this.olsrv2Events, parameters: this.#parameters }) };
    };
    this.#options = options;
    this.stacks = { ipv4: stack('ipv4'), ipv6: stack('ipv6') };
    this.stacks.ipv6.nhdp.extensions.push(this.#dualStack);
    const { stacks, guards, messageTypes } = this;
    this.#inbox = new Inbox({ stacks, guards, messageTypes, dualStack: this.#dualStack, random, onDrop });
    this.extensions = options.extensions ?? [];
    for (const extension of this.extensions) extension.start({ router: this, clock, random, sequenceNumbers, warn });
  }

  get config(): RouterConfig {
    return this.#config;
  }

  /** With their formulas worked out. For an interface's, see `interfaceParameters`. */
  get parameters(): RouterParameters {
    return this.#parameters;
  }

  /** Replaces the parts of the configuration that are given, at any time. If it throws, nothing has changed. */
  configure(changes: Partial<RouterConfig>): void {
    const previous = this.#config;
    const config = { ...previous, ...changes };
    const fault = findParameterFault(config.parameters);
    if (fault) throw new InputError(fault.interfaceName ? `${fault.interfaceName}: ${fault.message}` : fault.message);
    const manetNames = config.interfaces.filter(({ manet }) => manet).map(({ name }) => name);
    this.#config = config;
    this.#parameters = routerParameters(config.parameters, manetNames);
    for (const family of FAMILIES) this.#configureFamily(family);
    for (const [iface, outbox] of this.#outboxes) {
      outbox.mtu = this.#mtuOf(iface);
      if (this.stacks[iface.family].nhdp.interfaces.get(iface.index) === iface) continue;
      outbox.discard();
      this.#outboxes.delete(iface);
    }
    this.configured.emit(config, previous);
  }

  /** `source` is that of the IP datagram. No packet makes it throw. */
  receive(interfaceIndex: number, source: Address, packet: Uint8Array): void {
    this.#inbox.receive(interfaceIndex, source, packet);
  }

  /** Seals a message of an extension's own type, and sends it on `interfaces` within `delayMs`. */
  originate(message: Message, interfaces: Iterable<ManetInterface>, delayMs = 0): void {
    const sealed = [this.guards.seal(encodeMessage(message), undefined)];
    for (const iface of interfaces) this.#outboxOf(iface).send(sealed, delayMs);
  }

  /** Sends on a message of an extension's own type. Its hop count becomes one more than that of `frame`. */
  relay(frame: Frame, interfaces: Iterable<ManetInterface>, delayMs: number): void {
    const copy = [forwardedCopy(frame)];
    for (const iface of interfaces) this.#outboxOf(iface).send(copy, delayMs);
  }

  /** Withdraws the TCs and tells the neighbors that every link is going, so that they reroute at once. Then `stop`. */
  sayGoodbye(): void {
    for (const { nhdp, olsrv2 } of Object.values(this.stacks)) {
      olsrv2.withdraw();
      for (const iface of nhdp.interfaces.values()) nhdp.sayGoodbye(iface);
    }
  }

  /** Falls silent, with no route and no timer left. */
  stop(): void {
    this.configure({ interfaces: [] });
    for (const extension of this.extensions) extension.stop?.();
  }

  /** By longest prefix. */
  routeTo(address: Address): Route | undefined {
    return address.family === 'other' ? undefined : this.stacks[address.family].olsrv2.routingSet.lookup(address);
  }

  /** The one address that names a neighbor in both families: its IPv4 originator address, if it has one. */
  nameOf(neighbor: NeighborTuple): Address | undefined {
    return this.#dualStack.ipv4OriginatorOf(neighbor) ?? neighbor.originator ?? neighbor.addresses[0];
  }

  #configureFamily(family: Family): void {
    const { nhdp, olsrv2 } = this.stacks[family];
    const config = this.#config;
    const isOurs = (address: Address): boolean => address.family === family;
    const isUsable = (address: Address): boolean => isOurs(address) && (address.isRoutable || address.isLinkLocal);
    const originator = config.originators.find(isOurs);
    const interfaces = (originator ? config.interfaces : [])
      .map((one) => ({
        ...one,
        addresses: [...new Set(one.addresses.filter(isUsable))],
        parameters: interfaceParameters(config.parameters, one.name),
      }))
      .filter(({ addresses }) => addresses.length > 0);
    nhdp.configure(interfaces, this.#parameters);
    olsrv2.configure({
      originator,
      attachedNetworks: config.attachedNetworks.filter(({ network }) => isOurs(network)),
      interfaces: new Set(interfaces.filter((one) => one.manet && one.olsrv2 !== false).map(({ index }) => index)),
      parameters: this.#parameters,
    });
  }

  #outboxOf(iface: ManetInterface): Outbox {
    let outbox = this.#outboxes.get(iface);
    if (!outbox) {
      const { clock, random, transmit } = this.#options;
      outbox = new Outbox(iface.family, clock, randomBelow(random, 0x10000), (packet) => transmit(iface, packet));
      outbox.mtu = this.#mtuOf(iface);
      this.#outboxes.set(iface, outbox);
    }
    return outbox;
  }

  #mtuOf(iface: ManetInterface): number {
    return this.#config.interfaces.find(({ index }) => index === iface.index)?.mtu ?? 1500;
  }
}

function usualSourceOf({ family, addresses }: ManetInterface): Address | undefined {
  return (addresses.find(({ isLinkLocal }) => isLinkLocal && family === 'ipv6') ?? addresses[0])?.host;
}
