/** From gateways' offers to routes, and from a packet's two addresses to one of them. */
import { Address } from '../../../core/address.ts';
import type { Stack } from '../../inbox.ts';
import { RoutingSet } from '../../olsrv2/routing-set.ts';
import type { Route } from '../../olsrv2/tuples.ts';
import { type Offer, type Offers, pairOf } from './offers.ts';
import type { SourceNetwork } from './tlvs.ts';

/** What has become of an offer. `route` leads to its gateway. */
export type Choice = Offer &
  (
    | { readonly state: 'local' | 'unreachable'; readonly route?: undefined }
    | { readonly state: 'routed' | 'standby'; readonly route: Route }
  );

type Reachable = Offer & { readonly route: Route };

/** For each pair of prefixes the nearest gateway is routed, unless this router is one. */
export function choose(stack: Stack, own: readonly SourceNetwork[], offers: Offers): Choice[] {
  const { originator } = stack.olsrv2.local;
  if (!originator) return [];
  const choices: Choice[] = own.map((network) => ({ ...network, gateway: originator, state: 'local' }));
  if (offers.all.size === 0) return choices;
  const paths = capablePaths(stack, offers.capable);
  const reachable: Reachable[] = [];
  for (const { network, source, gateway, metric, distance } of offers.all) {
    const offer = { network, source, gateway, metric, distance };
    const route = paths.routeVia(gateway, network, metric, distance);
    if (route) reachable.push({ ...offer, route });
    else choices.push({ ...offer, state: 'unreachable' });
  }
  const taken = new Set(own.map(pairOf));
  for (const offer of reachable.sort(nearestFirst)) {
    choices.push({ ...offer, state: taken.has(pairOf(offer)) ? 'standby' : 'routed' });
    taken.add(pairOf(offer));
  }
  return choices;
}

/** The paper's §III-B3b: the longest destination that has a match for the source, and then the longest source. */
export function bestMatch(choices: readonly Choice[], destination: Address, source: Address): Choice | undefined {
  let best: Choice | undefined;
  for (const one of choices) {
    if (one.state !== 'routed' && one.state !== 'local') continue;
    if (!one.network.contains(destination) || !one.source.contains(source)) continue;
    const lead =
      best &&
      (one.network.prefixLength - best.network.prefixLength || one.source.prefixLength - best.source.prefixLength);
    if (lead === undefined || lead > 0) best = one;
  }
  return best;
}

function nearestFirst(a: Reachable, b: Reachable): number {
  return a.route.metric - b.route.metric || a.route.hops - b.route.hops || Address.compare(a.gateway, b.gateway);
}

/**
 * A router that looks at the destination alone might hand the packet back. So, as in olsrd2, the paths lead only over
 * routers that route by source. Each of those has the rest of the path too, and so no loop can form.
 */
function capablePaths({ nhdp, olsrv2 }: Stack, capable: ReadonlySet<Address>): Pick<RoutingSet, 'routeVia'> {
  const { routers } = olsrv2.topology;
  if (capable.size === routers.size) return olsrv2.routingSet;
  // Only its paths are wanted, so it is told that no destination needs a route.
  const paths = new RoutingSet(olsrv2.elements, () => true);
  paths.setNeighborhood(nhdp.neighborhood.neighbors);
  for (const originator of capable) for (const link of routers.get(originator)?.router.values() ?? []) paths.add(link);
  paths.update(() => {});
  return paths;
}
