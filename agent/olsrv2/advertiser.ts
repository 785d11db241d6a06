/** This router's own TCs: what they say and when they go (RFC 7181 §16.1, §16.2 and §17.4). */
import type { Address } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import { type RouterParameters, WILL_NEVER } from '../../core/parameters.ts';
import type { Random } from '../../core/random.ts';
import type { Outlet } from '../nhdp/nhdp.ts';
import { Schedule, type Timing } from '../nhdp/schedule.ts';
import { octetTlv, timeTlvs, wordTlv } from '../nhdp/tlvs.ts';
import { EXPIRED, type ManetInterface, type NeighborTuple } from '../nhdp/tuples.ts';
import type { AddressEntry, Message, Tlv } from '../wire/message.ts';
import type { Elements } from './elements.ts';
import type { Olsrv2Events } from './events.ts';
import type { LocalRouter } from './local-router.ts';
import type { SequenceNumbers } from './sequence.ts';
import { TcEncoder } from './tc-encoder.ts';
import { areSameAdditions, type TcAdditions, type TcExtension } from './tc-extension.ts';
import {
  COMPLETE,
  CONT_SEQ_NUM,
  GATEWAY,
  INCOMPLETE,
  metricTlvs,
  NBR_ADDR_TYPE,
  ORIGINATOR,
  ROUTABLE,
  TC,
} from './tlvs.ts';

/** A TC has to fit every link that it will cross, so it stays within IPv6's minimum MTU. */
const MAX_TC_OCTETS = 1200;
/** The first TCs often go before the relays further out have been selected, so they follow each other closely. */
const WARM_UP_TCS = 3;

/** What is said of one address: the type and value of its TLV, and its metric. */
type Statement = readonly [tlvType: number, value: number, metric: number];

export interface AdvertiserParts {
  readonly clock: Clock;
  readonly random: Random;
  readonly events: Olsrv2Events;
  readonly outlet: Outlet;
  readonly sequenceNumbers: SequenceNumbers;
  readonly local: LocalRouter;
  readonly elements: Elements;
  readonly extensions: readonly TcExtension[];
  interfaces(): ManetInterface[];
  /** A TC is about to be written, so `update` must have been called for every change. */
  prepare(): void;
}

export class Advertiser {
  ansn = 0;
  readonly #parts: AdvertiserParts;
  readonly #schedule: Schedule;
  readonly #encoder = new TcEncoder();
  #statements = new Map<Address, Statement>();
  #additions: TcAdditions = { tlvs: [], addresses: [] };
  /** The advertised neighbors, by originator address. */
  #selectors = new Map<Address, NeighborTuple>();
  #lastNonEmptyMs = EXPIRED;
  #warmUpLeft = WARM_UP_TCS;

  constructor(parts: AdvertiserParts) {
    this.#parts = parts;
    this.#schedule = new Schedule(
      parts.clock,
      parts.random,
      () => tcTiming(parts.local.parameters),
      (triggered) => this.#onSchedule(triggered),
    );
  }

  /** Sets N_advertised. If what a TC would say has changed, takes a new ANSN and triggers one. */
  update(neighbors: Iterable<NeighborTuple>): void {
    const { elements, local, sequenceNumbers, extensions } = this.#parts;
    const statements = new Map<Address, Statement>();
    this.#selectors.clear();
    for (const neighbor of neighbors) {
      const own = elements.neighbor(neighbor);
      own.advertised = own.mprSelector && local.parameters.willRouting !== WILL_NEVER;
      if (!own.advertised || !neighbor.originator) continue;
      this.#selectors.set(neighbor.originator, neighbor);
      for (const address of neighbor.addresses) statements.set(address, [NBR_ADDR_TYPE, ROUTABLE, own.outMetric]);
      const types = statements.has(neighbor.originator) ? ORIGINATOR | ROUTABLE : ORIGINATOR;
      statements.set(neighbor.originator, [NBR_ADDR_TYPE, types, own.outMetric]);
    }
    for (const { network, distance, metric } of local.attachedNetworks.values()) {
      statements.set(network, [GATEWAY, distance, metric]);
    }
    const additions: TcAdditions = { tlvs: [], addresses: [] };
    for (const extension of extensions) extension.extend?.(additions);
    if (areSame(statements, this.#statements) && areSameAdditions(additions, this.#additions)) return;
    this.#additions = additions;
    this.#statements = statements;
    this.ansn = sequenceNumbers.take('ansn');
    this.#schedule.trigger();
  }

  retime(): void {
    this.#schedule.retime();
  }

  /** Ends the TCs. With `withdraw`, a last, empty one makes other routers forget at once what the others said. */
  stop(withdraw: boolean): void {
    this.#schedule.stop();
    this.#statements = new Map();
    this.#additions = { tlvs: [], addresses: [] };
    this.#selectors.clear();
    if (withdraw && this.#lastNonEmptyMs !== EXPIRED) {
      this.ansn = this.#parts.sequenceNumbers.take('ansn');
      this.#send(true);
    }
    this.#lastNonEmptyMs = EXPIRED;
    this.#warmUpLeft = WARM_UP_TCS;
  }

  #onSchedule(triggered: boolean): void {
    const { clock, local, prepare, sequenceNumbers } = this.#parts;
    prepare();
    if (this.#statements.size + this.#additions.addresses.length > 0) {
      this.#lastNonEmptyMs = clock.now();
    } else if (clock.now() - this.#lastNonEmptyMs > local.parameters.aHoldTimeMs) {
      this.stop(false);
      return;
    }
    this.ansn = sequenceNumbers.keepUp(this.ansn);
    this.#send(triggered);
    if (this.#warmUpLeft > 1) {
      this.#warmUpLeft--;
      this.#schedule.trigger();
    }
  }

  #send(triggered: boolean): void {
    const { local, outlet, events } = this.#parts;
    const interfaces = this.#parts.interfaces();
    if (!local.originator || interfaces.length === 0) return;
    const maxOctets = Math.min(...interfaces.map((iface) => outlet.maxMessageOctets(iface, MAX_TC_OCTETS)));
    const entries = [...this.#entries(), ...this.#additions.addresses];
    const parts = this.#encoder
      .encode(this.#frames(local.originator), entries, maxOctets)
      .map((part) => outlet.seal(part));
    const kind = triggered ? 'triggered' : 'periodic';
    for (const iface of interfaces) {
      outlet.send(iface, parts, 0);
      parts.forEach(({ length: octets }, part) => {
        events.tcSent.emit({ iface, kind, part, octets, selectors: part === 0 ? this.#selectors.size : 0 });
      });
    }
  }

  /**
   * The parts of a TC that has to be split are incomplete TCs with one ANSN. §16.2 wants a complete one, but that would
   * need IP fragments on every hop. The price is that what is withdrawn lasts until T_HOLD_TIME.
   */
  #frames(originator: Address): (part: number | undefined) => Message {
    const { tHoldTimeMs, tcIntervalMs, tcHopLimit } = this.#parts.local.parameters;
    const sequenceNumbers: number[] = [];
    return (part) => {
      sequenceNumbers[part ?? 0] ??= this.#parts.sequenceNumbers.take('message');
      const ansn = wordTlv(CONT_SEQ_NUM, part === undefined ? COMPLETE : INCOMPLETE, this.ansn);
      return {
        type: TC,
        addressLength: originator.octets.length,
        originator,
        hopLimit: tcHopLimit,
        // Optional in the RFC, but olsrd2 needs it.
        hopCount: 0,
        sequenceNumber: sequenceNumbers[part ?? 0],
        tlvs: [...timeTlvs(tHoldTimeMs, tcIntervalMs), ansn, ...this.#additions.tlvs],
        addresses: [],
      };
    };
  }

  #entries(): AddressEntry[] {
    const { linkMetricType } = this.#parts.local.parameters;
    return [...this.#statements].map(([address, [tlvType, value, metric]]) => ({
      address,
      tlvs: [
        octetTlv(tlvType, value),
        ...metricTlvs({ neighborOut: metric }, linkMetricType),
        ...this.#annotationsOf(address),
      ],
    }));
  }

  #annotationsOf(address: Address): Tlv[] {
    const neighbor = this.#selectors.get(address);
    return neighbor ? this.#parts.extensions.flatMap((extension) => extension.annotate?.(neighbor) ?? []) : [];
  }
}

function areSame(a: ReadonlyMap<Address, Statement>, b: ReadonlyMap<Address, Statement>): boolean {
  if (a.size !== b.size) return false;
  return [...a].every(([address, statement]) => statement.every((part, index) => b.get(address)?.[index] === part));
}

function tcTiming(parameters: RouterParameters): Timing {
  return {
    intervalMs: parameters.tcIntervalMs,
    minIntervalMs: parameters.tcMinIntervalMs,
    periodicJitterMs: parameters.tpMaxJitterMs,
    triggeredJitterMs: parameters.ttMaxJitterMs,
  };
}
