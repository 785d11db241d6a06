/**
 * Source-specific routing (Yi and Clausen, "Source-destination Routing for OLSR"): a gateway says which sources it
 * accepts, and packets go to a gateway that accepts theirs. IPv6 only, since Linux has no such routes for IPv4.
 */
import type { Address } from '../../../core/address.ts';
import { Alarm } from '../../../core/clock.ts';
import { Signal } from '../../../core/signal.ts';
import type { TcAdditions } from '../../olsrv2/tc-extension.ts';
import { representableMetric } from '../../olsrv2/tlvs.ts';
import type { Route } from '../../olsrv2/tuples.ts';
import type { Router } from '../../router.ts';
import type { Extension, ExtensionHost } from '../extension.ts';
import { statedMetrics } from '../stated-metrics.ts';
import { Offers } from './offers.ts';
import { bestMatch, type Choice, choose } from './routes.ts';
import { CAPABLE, carrierOf, type SourceNetwork, writeNetwork } from './tlvs.ts';

/** Offers come and go in bursts, and one calculation serves all that do within this time. */
const GATHER_MS = 100;

export class SourceSpecific implements Extension {
  /** A route has come or gone, or has another next hop. */
  readonly changed = new Signal();
  #networks: readonly SourceNetwork[] = [];
  #choices: readonly Choice[] = [];
  #running: { readonly router: Router; readonly offers: Offers; readonly gathering: Alarm } | undefined;

  constructor(networks: readonly SourceNetwork[] = []) {
    this.offer(networks);
  }

  static of(router: Router): SourceSpecific | undefined {
    return router.extensions.find((extension) => extension instanceof SourceSpecific);
  }

  /** Every gateway's offers, this router's too. Each calculation makes a new list. */
  get choices(): readonly Choice[] {
    return this.#choices;
  }

  /** Announcements that were malformed, or found no room. */
  get refused(): number {
    return this.#running?.offers.refused ?? 0;
  }

  /** How many of the routers that send TCs do not route by source. */
  get incapableRouters(): number {
    if (!this.#running) return 0;
    return this.#running.router.stacks.ipv6.olsrv2.topology.routers.size - this.#running.offers.capable.size;
  }

  start({ router, clock }: ExtensionHost): void {
    const gathering = new Alarm(clock, () => this.#recalculate());
    const offers = new Offers(clock, () => gathering.noLaterThan(clock.now() + GATHER_MS));
    this.#running = { router, offers, gathering };
    router.stacks.ipv6.olsrv2.extensions.push({
      extend: (additions) => this.#extend(router, additions),
      receive: (tc) => offers.receive(tc, router.parameters.linkMetricType),
    });
    router.olsrv2Events.remoteRouter.on(({ originator }, change) => {
      if (change === 'removed') offers.forget(originator);
    });
    router.olsrv2Events.routesRecalculated.on((family) => {
      if (family === 'ipv6') this.#recalculate();
    });
  }

  stop(): void {
    this.#running?.gathering.cancel();
  }

  /** Replaces what this router offers as a gateway, at any time. */
  offer(networks: readonly SourceNetwork[]): void {
    this.#networks = networks.map((network) => ({ ...network, metric: representableMetric(network.metric) }));
    this.#running?.router.stacks.ipv6.olsrv2.readvertise();
  }

  /** Where a packet goes from here. Undefined if there is no route, and at the gateway where it leaves the mesh. */
  routeFor(destination: Address, source: Address): Route | undefined {
    const router = this.#running?.router;
    const plain = router?.routeTo(destination);
    const own = router?.config.attachedNetworks.filter(({ network }) => network.contains(destination)) ?? [];
    const ownLength = own.reduce((longest, { network }) => Math.max(longest, network.prefixLength), -1);
    const plainLength = plain?.destination.prefixLength ?? -1;
    const match = bestMatch(this.#choices, destination, source);
    if (match && match.network.prefixLength >= Math.max(plainLength, ownLength)) return match.route;
    return plainLength > ownLength ? plain : undefined;
  }

  #extend({ stacks, parameters }: Router, { tlvs, addresses }: TcAdditions): void {
    tlvs.push(CAPABLE);
    if (this.#networks.length === 0) return;
    const metrics = statedMetrics(stacks.ipv6);
    for (const network of this.#networks) {
      const metric = metrics.get(carrierOf(network)) ?? network.metric;
      metrics.set(carrierOf(network), metric);
      addresses.push(writeNetwork({ ...network, metric }, parameters.linkMetricType));
    }
  }

  #recalculate(): void {
    if (!this.#running) return;
    const { router, offers, gathering } = this.#running;
    const before = routedOf(this.#choices);
    gathering.cancel();
    this.#choices = choose(router.stacks.ipv6, this.#networks, offers);
    const after = routedOf(this.#choices);
    if (before.length !== after.length || after.some((one, at) => !leadsAlike(one, before[at]))) this.changed.emit();
  }
}

function routedOf(choices: readonly Choice[]): Choice[] {
  return choices.filter(({ state }) => state === 'routed' || state === 'local');
}

function leadsAlike(a: Choice, b: Choice | undefined): boolean {
  return (
    a.network === b?.network &&
    a.source === b.source &&
    a.route?.nextHop === b.route?.nextHop &&
    a.route?.iface === b.route?.iface
  );
}
