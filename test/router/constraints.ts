/** The constraints of RFC 6130 Appendix B and RFC 7181 Appendix A, and copies of the sets that follow only the events. */
import type { Stack } from '../../agent/inbox.ts';
import type { Router } from '../../agent/router.ts';
import type { Address } from '../../core/address.ts';

type Check = (holds: unknown, what: string) => void;

const isUnique = (items: unknown[]) => new Set(items).size === items.length;
const tuplesOf = ({ olsrv2 }: Stack) =>
  [...olsrv2.topology.routers.values()].flatMap((one) =>
    [one.router, one.routable, one.attached].flatMap((set) => [...set.values()]),
  );

function checkNhdp({ nhdp, olsrv2 }: Stack, nowMs: number, check: Check) {
  const isOwn = (address: Address) => nhdp.local.overlaps(address) || olsrv2.local.partiallyOwns(address);
  const { neighbors, lostNeighbors, byAddress, byOriginator } = nhdp.neighborhood;
  for (const { links } of nhdp.interfaces.values()) {
    check(isUnique([...links].flatMap((link) => link.addresses)), 'two links share an address');
  }
  for (const link of nhdp.links()) {
    const { addresses, neighbor, iface, status } = link;
    check(addresses.length > 0 && !addresses.some(isOwn), 'a link has no address, or one of ours');
    check(!addresses.some((one) => iface.addresses.includes(one)), 'a link has the address of its interface');
    check(
      addresses.every((one) => iface.linksByAddress.find(one) === link),
      'a link is not indexed',
    );
    check(link.symTimeMs <= link.heardTimeMs && link.heardTimeMs <= link.timeMs, 'link times are out of order');
    check(link.timeMs > nowMs, 'a link outlived its time');
    check(link.quality >= 0 && link.quality <= 1, 'quality is out of range');
    check(link.quality < iface.parameters.hystAccept || !link.pending, 'a good link is pending');
    check(link.quality >= iface.parameters.hystReject || link.pending || link.lost, 'a poor link is in use');
    check((status === 'symmetric') === (link.symTimeMs > nowMs && !link.pending && !link.lost), 'status is stale');
    if (link.heardTimeMs > nowMs) {
      check(neighbors.has(neighbor) && neighbor.links.has(link), 'a heard link has no neighbor');
      check(
        addresses.every((one) => one.isLinkLocal || neighbor.addresses.includes(one)),
        'a link has a stray address',
      );
    }
    for (const { address, timeMs } of link.twoHops.values()) {
      check(timeMs > nowMs && link.symTimeMs > nowMs, 'a 2-hop tuple outlived its time or its link');
      check(!isOwn(address) && !addresses.includes(address), "a 2-hop address is ours, or its link's");
    }
  }
  check(isUnique([...neighbors].flatMap((one) => one.addresses)), 'two neighbors share an address');
  for (const neighbor of neighbors) {
    const { addresses, originator, state } = neighbor;
    const links = [...neighbor.links];
    check(!addresses.some(isOwn) && !(originator && isOwn(originator)), 'a neighbor has an address of ours');
    check(
      addresses.every((one) => byAddress.find(one) === neighbor),
      'a neighbor is not indexed',
    );
    check(!originator || byOriginator.get(originator) === neighbor, 'two neighbors share an originator');
    check(
      links.every((link) => link.neighbor === neighbor && link.iface.links.has(link)),
      'a neighbor has a dead link',
    );
    check(
      links.some((link) => link.heardTimeMs > nowMs),
      'a neighbor is not heard',
    );
    check((state === 'symmetric') === links.some((link) => link.status === 'symmetric'), 'N_symmetric is stale');
    check(state !== 'symmetric' || !addresses.some((one) => lostNeighbors.tuples.has(one)), 'symmetric and lost');
  }
  for (const { address, timeMs } of lostNeighbors.tuples.values()) {
    check(!isOwn(address) && timeMs > nowMs, 'a lost neighbor is ourselves, or outlived its time');
  }
}

function checkOlsrv2(stack: Stack, nowMs: number, check: Check) {
  const { elements, local, topology, routingSet, interfaces } = stack.olsrv2;
  for (const link of interfaces.flatMap((iface) => [...iface.links])) {
    check(link.status === 'symmetric' || !elements.link(link).mprSelector, 'a selector is not symmetric');
    check(link.status === 'lost' || elements.link(link).inMetric < Infinity, 'a heard link has no incoming metric');
  }
  for (const neighbor of interfaces.length > 0 ? stack.nhdp.neighborhood.neighbors : []) {
    const own = elements.neighbor(neighbor);
    const symmetric = [...neighbor.links].filter((link) => link.status === 'symmetric');
    check(
      own.outMetric === Math.min(...symmetric.map((link) => elements.link(link).outMetric)),
      'N_out_metric is stale',
    );
    const isReachable = own.outMetric < Infinity;
    check(isReachable || !(own.floodingMpr || own.routingMpr || own.mprSelector || own.advertised), 'a role is stale');
    check(
      !(own.floodingMpr && own.willFlooding === 0) && !(own.routingMpr && own.willRouting === 0),
      'an unwilling MPR',
    );
    check(!isReachable || own.routingMpr || own.willRouting < 15, 'WILL_ALWAYS is no MPR');
    const { originator } = neighbor;
    check(!isReachable || !originator?.isRoutable || routingSet.routes.has(originator), 'a neighbor has no route');
  }
  for (const { originator, timeMs } of topology.routers.values()) {
    check(!local.partiallyOwns(originator) && timeMs > nowMs, 'a remote router is ourselves, or outlived its time');
  }
  for (const { kind, from, to, validity } of tuplesOf(stack)) {
    check(!(kind === 'attached' ? local.fullyOwns(to) : local.partiallyOwns(to)), 'a topology tuple names us');
    check(validity.timeMs > nowMs, 'a topology tuple outlived its time');
    check(kind !== 'router' || !to.isRoutable || routingSet.routes.has(to) || !isNeighbor(stack, from), 'no route on');
  }
  for (const { destination, nextHop, iface } of routingSet.routes.values()) {
    check(destination === destination.network && destination.isRoutable, 'a kernel would refuse a destination');
    check(!local.fullyOwns(destination), 'a route leads to ourselves');
    check(iface.linksByAddress.find(nextHop)?.status === 'symmetric' && local.runsOn(iface), 'a next hop is dead');
  }
}

function isNeighbor({ nhdp, olsrv2 }: Stack, originator: Address) {
  const neighbor = nhdp.neighborhood.byOriginator.get(originator);
  return neighbor && olsrv2.elements.neighbor(neighbor).outMetric < Infinity;
}

/** To be called before the router is configured. The function that it returns lists what is wrong with a router at rest. */
export function watchConstraints(router: Router) {
  const broken = new Set<string>();
  const check: Check = (holds, what) => holds || broken.add(what);
  const told = new Map<unknown, string>();
  const mirror = (tuple: unknown, change: string, summary = '') => {
    check(told.has(tuple) !== (change === 'added'), `a tuple was ${change} out of turn`);
    if (change === 'removed') told.delete(tuple);
    else told.set(tuple, summary);
  };
  const summaryOf = (state: unknown, addresses: readonly Address[]) => `${state} ${addresses.map(String).sort()}`;
  const { nhdpEvents, olsrv2Events } = router;
  nhdpEvents.link.on((link, change) => mirror(link, change, summaryOf(link.status, link.addresses)));
  nhdpEvents.neighbor.on((one, change) => mirror(one, change, summaryOf([one.state, one.originator], one.addresses)));
  nhdpEvents.twoHop.on((tuple, change) => mirror(tuple, change));
  nhdpEvents.lostNeighbor.on((tuple, change) => mirror(tuple, change));
  olsrv2Events.remoteRouter.on((tuple, change) => mirror(tuple, change));
  olsrv2Events.topology.on((tuple, change) => mirror(tuple, change));
  olsrv2Events.route.on((_, route, previous) => {
    if (previous) mirror(previous, 'removed');
    if (route) mirror(route, 'added');
  });

  return (nowMs: number) => {
    const actual = new Map<unknown, string>();
    for (const stack of Object.values(router.stacks)) {
      checkNhdp(stack, nowMs, check);
      checkOlsrv2(stack, nowMs, check);
      const { nhdp, olsrv2 } = stack;
      const { neighbors, lostNeighbors } = nhdp.neighborhood;
      for (const link of nhdp.links()) actual.set(link, summaryOf(link.status, link.addresses));
      for (const one of neighbors) actual.set(one, summaryOf([one.state, one.originator], one.addresses));
      const maps = [lostNeighbors.tuples, olsrv2.topology.routers, olsrv2.routingSet.routes];
      for (const map of [...maps, ...nhdp.links().map((link) => link.twoHops), tuplesOf(stack)]) {
        for (const tuple of map.values()) actual.set(tuple, '');
      }
    }
    const isMirrored = [...actual].every(([tuple, summary]) => told.get(tuple) === summary);
    check(isMirrored && told.size === actual.size, 'the events do not mirror the sets');
    return { broken: [...broken], tupleCount: actual.size };
  };
}
