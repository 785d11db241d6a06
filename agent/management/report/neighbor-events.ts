/** Records what becomes of each neighbor, and the link over which it is reached. */
import type { Address } from '../../../core/address.ts';
import type { Cause, NeighborState } from '../../../mibs/report/events.ts';
import type { Cause as NhdpCause } from '../../nhdp/events.ts';
import type { LinkTuple, NeighborTuple } from '../../nhdp/tuples.ts';
import type { Route } from '../../olsrv2/tuples.ts';
import type { Router } from '../../router.ts';
import type { EventSink } from './router-events.ts';

const CAUSES: Readonly<Record<NhdpCause, Cause>> = {
  hello: 'unknown',
  'reported-lost': 'reportedLost',
  timeout: 'timedOut',
  'link-quality': 'linkQuality',
  local: 'interfaceGone',
};

const RANK: Readonly<Record<NeighborState, number>> = { down: 0, asymmetric: 1, symmetric: 2 };

const LONGEST_GOODBYE_MS = 250;

/** A neighbor with a tuple in each family is one neighbor, in the better of their states: an outage counts once. */
export function recordNeighbors(router: Router, sink: EventSink): void {
  const names = new Map<NeighborTuple, Address>();
  const neighbors = new Map<Address, { state: NeighborState; readonly tuples: Set<NeighborTuple> }>();

  function update(neighbor: Address, tuple: NeighborTuple, belongs: boolean, cause: Cause): void {
    const known = neighbors.get(neighbor) ?? { state: 'down', tuples: new Set() };
    if (belongs) known.tuples.add(tuple);
    else known.tuples.delete(tuple);
    if (known.tuples.size > 0) neighbors.set(neighbor, known);
    else neighbors.delete(neighbor);

    const previous = known.state;
    let state: NeighborState = 'down';
    for (const one of known.tuples) if (RANK[one.state] > RANK[state]) state = one.state;
    if (state === previous) return;
    known.state = state;
    sink.record({
      kind: 'neighbor',
      neighbor,
      previous,
      state,
      cause: RANK[state] < RANK[previous] ? cause : 'unknown',
    });
  }

  router.nhdpEvents.neighbor.on((tuple, _change, _previous, cause, link) => {
    const oldName = names.get(tuple);
    const name = tuple.state === 'down' ? undefined : nameOf(router, tuple, link);
    if (name) names.set(tuple, name);
    else names.delete(tuple);
    const why = saidGoodbye(link) ? 'goodbye' : CAUSES[cause];
    if (oldName && oldName !== name) update(oldName, tuple, false, why);
    if (name) update(name, tuple, true, why);
  });
}

/** It follows the route to the neighbor, so it also sees a move that only the metrics caused. */
export function recordLinkChanges(router: Router, sink: EventSink): void {
  const used = new WeakMap<NeighborTuple, LinkTuple>();
  router.olsrv2Events.route.on((destination, route) => {
    const to = route?.hops === 1 ? firstLinkOf(route) : undefined;
    if (to?.neighbor.originator !== destination) return;
    const from = used.get(to.neighbor) ?? to;
    used.set(to.neighbor, to);
    if (from === to || (from.iface.index === to.iface.index && from.source === to.source)) return;
    sink.record({
      kind: 'neighborLink',
      neighbor: nameOf(router, to.neighbor, to),
      fromIfIndex: from.iface.index,
      fromAddress: from.source,
      toIfIndex: to.iface.index,
      toAddress: to.source,
    });
  });
}

/** A neighbor that has told nothing but a link-local address goes by that. */
export function nameOf(router: Router, neighbor: NeighborTuple, link: LinkTuple): Address {
  return router.nameOf(neighbor)?.host ?? link.source;
}

export function firstLinkOf({ iface, nextHop }: Route): LinkTuple | undefined {
  return iface.linksByAddress.find(nextHop);
}

/** A last HELLO is valid only for a moment, and no longer than its own interval. */
function saidGoodbye({ heardTimeMs, reception: { helloIntervalMs, lastPacketMs } }: LinkTuple): boolean {
  return helloIntervalMs <= LONGEST_GOODBYE_MS && Math.floor(heardTimeMs - lastPacketMs) <= helloIntervalMs;
}
