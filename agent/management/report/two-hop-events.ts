/** Records the comings and goings of 2-hop addresses, and the neighbor through which each is reached. */
import type { Address } from '../../../core/address.ts';
import type { TwoHopTuple } from '../../nhdp/tuples.ts';
import type { Route } from '../../olsrv2/tuples.ts';
import type { Router } from '../../router.ts';
import { firstLinkOf, nameOf } from './neighbor-events.ts';
import type { EventSink } from './router-events.ts';

interface TwoHopNeighbor {
  /** Those that count: none has N2_lost. */
  tuples: readonly TwoHopTuple[];
  /** The neighbor that its last route led through. None while it is itself the next hop. */
  via: Address | undefined;
}

export function recordTwoHops(router: Router, sink: EventSink): void {
  const twoHops = new Map<Address, TwoHopNeighbor>();

  function viaOf(route: Route | undefined): Address | undefined {
    const link = route && route.hops > 1 ? firstLinkOf(route) : undefined;
    return link && nameOf(router, link.neighbor, link);
  }

  router.nhdpEvents.twoHop.on((tuple) => {
    const { address, link } = tuple;
    const known = twoHops.get(address);
    const others = known?.tuples.filter((other) => other !== tuple) ?? [];
    const up = link.twoHops.get(address) === tuple && !link.lost;
    if (known && (up || others.length > 0)) {
      known.tuples = up ? [...others, tuple] : others;
      return;
    }
    if (up) {
      const route = router.stacks[link.iface.family].olsrv2.routingSet.routes.get(address);
      twoHops.set(address, { tuples: [tuple], via: viaOf(route) });
    } else if (!twoHops.delete(address)) {
      return;
    }
    sink.record({ kind: 'twoHop', address, up, via: nameOf(router, link.neighbor, link) });
  });

  router.olsrv2Events.route.on((address, route) => {
    const known = route && twoHops.get(address);
    if (!known) return;
    const [from, to] = [known.via, viaOf(route)];
    known.via = to;
    if (from && to && from !== to) sink.record({ kind: 'twoHopVia', address, from, to });
  });
}
