/** OLSRv2 (RFC 7181, RFC 7187, RFC 7188) for one address family, on top of that family's NHDP. It does no I/O. */
import type { Address } from '../../core/address.ts';
import { Alarm, type Clock } from '../../core/clock.ts';
import type { RouterParameters } from '../../core/parameters.ts';
import type { Random } from '../../core/random.ts';
import { Drop } from '../drops.ts';
import type { Nhdp, Outlet } from '../nhdp/nhdp.ts';
import { EXPIRED, type LinkTuple, type ManetInterface } from '../nhdp/tuples.ts';
import { decodeMessage } from '../wire/decode.ts';
import { forwardedCopy } from '../wire/encode.ts';
import { type Frame, Malformed } from '../wire/message.ts';
import { Advertiser } from './advertiser.ts';
import { Elements } from './elements.ts';
import type { Olsrv2Events } from './events.ts';
import { type Arrival, Flooding } from './flooding.ts';
import { Olsrv2Hello } from './hello.ts';
import { LocalRouter, type Olsrv2Config } from './local-router.ts';
import { recalculateMprs } from './mprs.ts';
import { readTc, type Tc } from './read-tc.ts';
import { RoutingSet } from './routing-set.ts';
import type { SequenceNumbers } from './sequence.ts';
import type { TcExtension } from './tc-extension.ts';
import { representableMetric, UNKNOWN_METRIC } from './tlvs.ts';
import { Topology } from './topology.ts';

/** Changes come in bursts, such as the TCs of one packet. One calculation serves all that come within this time. */
const GATHER_MS = 20;
/** One small message can change every route, so after a calculation comes a pause that grows with its possible size. */
const TUPLES_PER_MS_OF_PAUSE = 50;

/** L_in_metric for a link. It is asked on each HELLO from that link, and is rounded up to what a message can carry. */
export type LinkMetric = (link: LinkTuple) => number;

export interface Olsrv2Options {
  readonly clock: Clock;
  readonly random: Random;
  readonly events: Olsrv2Events;
  readonly outlet: Outlet;
  readonly sequenceNumbers: SequenceNumbers;
  readonly linkMetric: LinkMetric;
  readonly parameters: RouterParameters;
  /** Part of a valid message was not used. */
  onDrop(drop: Drop, iface: ManetInterface): void;
}

export class Olsrv2 {
  readonly local: LocalRouter;
  readonly elements = new Elements();
  readonly topology: Topology;
  readonly routingSet: RoutingSet;
  readonly extensions: TcExtension[] = [];
  readonly #nhdp: Nhdp;
  readonly #options: Olsrv2Options;
  readonly #advertiser: Advertiser;
  readonly #flooding: Flooding;
  readonly #gathering: Alarm;
  #interfaces: ManetInterface[] = [];
  #isNeighborhoodStale = false;
  #pauseEndsMs = EXPIRED;

  constructor(nhdp: Nhdp, options: Olsrv2Options) {
    const { clock, events } = options;
    const { elements, extensions } = this;
    const local = new LocalRouter(clock, nhdp.local, options.parameters);
    const routingSet = new RoutingSet(elements, (address) => local.fullyOwns(address));
    const prepare = (): void => this.#digestNeighborhood();
    const onChange = (): void => this.#neighborhoodChanged();
    const measure = (link: LinkTuple): number => representableMetric(options.linkMetric(link));
    this.#nhdp = nhdp;
    this.#options = options;
    this.local = local;
    this.routingSet = routingSet;
    this.topology = new Topology({ clock, events, local, routingSet, extensions, onChange: () => this.#gather() });
    this.#advertiser = new Advertiser({
      ...options,
      local,
      elements,
      extensions,
      prepare,
      interfaces: () => this.#interfaces,
    });
    this.#flooding = new Flooding(clock, local, (frame, originator) => this.#validateTc(frame, originator));
    this.#gathering = new Alarm(clock, () => this.#recalculate());
    nhdp.extensions.push(new Olsrv2Hello({ nhdp, local, elements, measure, prepare, onChange }));
    nhdp.neighborhood.changed.on(onChange);
  }

  get ansn(): number {
    return this.#advertiser.ansn;
  }

  /** The OLSRv2 interfaces. */
  get interfaces(): readonly ManetInterface[] {
    return this.#interfaces;
  }

  /** §5.5 and §17.1. To be called after NHDP has been configured. */
  configure(config: Olsrv2Config): void {
    const { originator: oldOriginator, parameters: old } = this.local;
    const { originator, parameters } = config;
    const before = this.#interfaces;
    const interfaces = [...this.#nhdp.interfaces.values()].filter(({ index }) => config.interfaces.has(index));
    const isOver = interfaces.length === 0;
    if (isOver || originator !== oldOriginator) {
      this.#interfaces = before.filter((iface) => this.#nhdp.interfaces.has(iface.index));
      this.#advertiser.stop(true);
    }
    this.#interfaces = interfaces;
    this.local.update(config);

    const isNewMetric = parameters.linkMetricType !== old.linkMetricType;
    if (isOver || isNewMetric) this.topology.clear();
    if (isOver) this.#flooding.clear();
    this.#resetLinks(isNewMetric);
    this.remeasure();
    this.#nhdp.forgetOwnAddresses();
    this.topology.forgetOwnAddresses();
    this.routingSet.reconsiderAll();
    this.#advertiser.retime();
    const isNews =
      originator !== oldOriginator ||
      parameters.willFlooding !== old.willFlooding ||
      parameters.willRouting !== old.willRouting ||
      interfaces.length !== before.length;
    if (isNews) this.#nhdp.triggerHello();
    if (before.length + interfaces.length === 0) return;
    this.#neighborhoodChanged();
    this.#recalculate();
  }

  /** Sends a last, empty TC. */
  withdraw(): void {
    this.#advertiser.stop(true);
  }

  /** To be called when what an extension adds to TCs may have changed. */
  readvertise(): void {
    this.#neighborhoodChanged();
  }

  /** For a metric that changes between HELLOs. */
  remeasure(): void {
    for (const iface of this.#interfaces) {
      for (const link of iface.links) {
        const elements = this.elements.link(link);
        const metric = representableMetric(this.#options.linkMetric(link));
        if (metric === elements.inMetric) continue;
        elements.inMetric = metric;
        this.#neighborhoodChanged();
      }
    }
  }

  /** Overrides L_out_metric for as long as the link lasts. Without a metric, the neighbor's next HELLO sets it again. */
  pinOutMetric(link: LinkTuple, metric: number | undefined): void {
    const elements = this.elements.link(link);
    elements.pinnedOutMetric = metric === undefined ? undefined : representableMetric(metric);
    if (elements.outMetric !== UNKNOWN_METRIC) elements.outMetric = elements.pinnedOutMetric ?? elements.outMetric;
    this.#neighborhoodChanged();
  }

  /** §16.3, for a TC that came over a symmetric link. */
  receiveTc(iface: ManetInterface, frame: Frame, arrival: Arrival): Drop | undefined {
    const verdict = this.#flooding.receive(frame, arrival, (originator) => this.#processTc(iface, frame, originator));
    if (verdict !== 'forward') return verdict === 'keep' ? undefined : verdict;
    const copy = [forwardedCopy(frame)];
    const octets = frame.octets.length;
    // §14.3 names every interface, but between point-to-point links the way back leads only to the sender.
    const skipped = arrival.isOnlyLink && this.#interfaces.length > 1 ? iface : undefined;
    for (const out of this.#interfaces) {
      if (out === skipped) continue;
      this.#options.outlet.send(out, copy, arrival.jitter * this.local.parameters.fMaxJitterMs);
      this.#options.events.tcSent.emit({ iface: out, kind: 'forwarded', part: 0, octets, selectors: 0 });
    }
    return undefined;
  }

  #processTc(iface: ManetInterface, frame: Frame, originator: Address): Drop | undefined {
    if (!this.topology.renew(originator, frame)) {
      const tc = this.#readTc(frame, originator);
      if (tc instanceof Drop) return tc;
      // The message itself is valid, so it is forwarded even if this router cannot use it.
      const drop = this.topology.process(tc, frame);
      if (drop) this.#options.onDrop(drop, iface);
    }
    this.#options.events.tcReceived.emit(iface, frame.octets.length);
    return undefined;
  }

  #validateTc(frame: Frame, originator: Address): Drop | undefined {
    const tc = this.topology.isRepeat(originator, frame) ? undefined : this.#readTc(frame, originator);
    return tc instanceof Drop ? tc : undefined;
  }

  #readTc(frame: Frame, originator: Address): Tc | Drop {
    if (this.local.partiallyOwns(originator)) return new Drop('own-address', `${originator}`);
    const message = decodeMessage(frame);
    if (message instanceof Malformed) return new Drop(message.reason, message.detail);
    return readTc(message, originator, this.local.parameters);
  }

  /** What OLSRv2 knows of a link goes when it stops on the interface, or when the kind of metric changes (§5.5). */
  #resetLinks(isNewMetric: boolean): void {
    for (const link of this.#nhdp.links()) {
      const runs = this.local.runsOn(link.iface);
      if (runs && !isNewMetric) continue;
      this.elements.forgetLink(link);
      if (!runs) continue;
      link.symTimeMs = EXPIRED;
      this.#nhdp.neighborhood.settle(link, 'local');
    }
  }

  #neighborhoodChanged(): void {
    if (this.#interfaces.length > 0) this.#gather();
    this.#isNeighborhoodStale = true;
  }

  #gather(): void {
    this.#gathering.noLaterThan(Math.max(this.#options.clock.now() + GATHER_MS, this.#pauseEndsMs));
  }

  /** §17.3, §17.4 and §17.6. */
  #digestNeighborhood(): void {
    if (!this.#isNeighborhoodStale) return;
    this.#isNeighborhoodStale = false;
    const { family, neighborhood } = this.#nhdp;
    // By way of the links, since a lost link outlives its Neighbor Tuple.
    for (const neighbor of new Set(this.#nhdp.links().map((link) => link.neighbor))) this.elements.reconcile(neighbor);
    const changed = recalculateMprs(this.#nhdp, this.elements);
    this.#advertiser.update(neighborhood.neighbors);
    if (this.#interfaces.length === 0) this.#advertiser.stop(false);
    this.routingSet.setNeighborhood(neighborhood.neighbors);
    // §15.2
    if (changed) this.#nhdp.triggerHello();
    this.#options.events.mprsRecalculated.emit(family, changed);
  }

  /** §17.7. */
  #recalculate(): void {
    const { clock, events } = this.#options;
    const tuples = this.topology.tupleCount + this.#nhdp.neighborhood.twoHopCount;
    this.#pauseEndsMs = clock.now() + tuples / TUPLES_PER_MS_OF_PAUSE;
    this.#gathering.cancel();
    this.#digestNeighborhood();
    const changes = this.routingSet.update((...change) => events.route.emit(...change));
    events.routesRecalculated.emit(this.#nhdp.family, changes);
  }
}
