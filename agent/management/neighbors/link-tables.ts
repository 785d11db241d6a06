/** The Link Sets and 2-Hop Sets, and the packets counted on each link. */
import { familyOf } from '../../../mibs/conventions.ts';
import { meshwardenLinkTable } from '../../../mibs/meshwarden/index.ts';
import * as nhdp from '../../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { SetRefusal } from '../../../snmp/tree/binding.ts';
import { listedRows, type RowSource, TrackedRows } from '../../../snmp/tree/rows.ts';
import type { LinkTuple, TwoHopTuple } from '../../nhdp/tuples.ts';
import type { Olsrv2 } from '../../olsrv2/olsrv2.ts';
import type { LinkElements, TwoHopElements } from '../../olsrv2/tuples.ts';
import { type Context, metricValue } from '../context.ts';
import { lazyRows } from '../lazy-rows.ts';
import type { Directory } from './directory.ts';
import type { KnownInterface } from './records.ts';

export function serveLinkTables(context: Context, directory: Directory): void {
  const rows = listedRows(
    nhdp.nhdpIibLinkSetTable,
    () => directory.links,
    (link) => [link.iface.index, directory.interfaceIndexOf(link)],
    () => directory.register.version,
  );
  serveLinks(context, rows);
  serveLinkMetrics(context, rows);
  serveLinkQuality(context, rows, directory);
  serveTwoHops(context, directory);
  servePackets(context, directory);
}

function olsrv2Of({ router }: Context, link: LinkTuple): Olsrv2 {
  return router.stacks[link.iface.family].olsrv2;
}

function serveLinks({ tree, upTime }: Context, rows: RowSource<LinkTuple>): void {
  tree.table(nhdp.nhdpIibLinkSetTable, {
    rows,
    columns: {
      nhdpIibLinkSetLHeardTime: ({ heardTimeMs }) => upTime.stamp(heardTimeMs),
      nhdpIibLinkSetLSymTime: ({ symTimeMs }) => upTime.stamp(symTimeMs),
      nhdpIibLinkSetLPending: ({ pending }) => pending,
      nhdpIibLinkSetLLost: ({ lost }) => lost,
      nhdpIibLinkSetLTime: ({ timeMs }) => upTime.stamp(timeMs),
    },
  });
}

function serveLinkMetrics(context: Context, rows: RowSource<LinkTuple>): void {
  const elementsOf = (link: LinkTuple): LinkElements => olsrv2Of(context, link).elements.link(link);
  context.tree.table(olsrv2.olsrv2IibLinkSetTable, {
    rows,
    columns: {
      olsrv2IibLinkSetInMetricValue: (link) => metricValue(elementsOf(link).inMetric),
      olsrv2IibLinkSetOutMetricValue: (link) => metricValue(elementsOf(link).outMetric),
      olsrv2IibLinkSetMprSelector: (link) => elementsOf(link).mprSelector,
    },
    write({ row: link, values }, set) {
      if (!link) return;
      const protocol = olsrv2Of(context, link);
      if (!protocol.local.runsOn(link.iface)) throw new SetRefusal('inconsistentValue');
      context.draftOf(set).effects.push(() => {
        const before = elementsOf(link).pinnedOutMetric;
        protocol.pinOutMetric(link, values.olsrv2IibLinkSetOutMetricValue || undefined);
        return () => protocol.pinOutMetric(link, before);
      });
    },
  });
}

function serveLinkQuality(context: Context, rows: RowSource<LinkTuple>, directory: Directory): void {
  context.tree.table(meshwardenLinkTable, {
    rows,
    columns: {
      meshwardenLinkQuality: ({ quality }) => 1000 * quality,
      meshwardenLinkStatus: ({ status }) => status,
      meshwardenLinkRouterIndex: ({ neighbor }) => directory.neighborOf(neighbor)?.index,
      meshwardenLinkOutMetricPinned: (link) =>
        olsrv2Of(context, link).elements.link(link).pinnedOutMetric !== undefined,
    },
  });
}

function serveTwoHops(context: Context, directory: Directory): void {
  const { tree, router, upTime } = context;
  const rows = lazyRows(() => {
    const tracked = new TrackedRows(
      nhdp.nhdpIib2HopSetTable,
      ({ link, address }: TwoHopTuple) => [
        link.iface.index,
        directory.interfaceIndexOf(link),
        familyOf(address),
        address,
      ],
      [...directory.links].flatMap((link) => [...link.twoHops.values()]),
    );
    router.nhdpEvents.twoHop.on((tuple, change) => (change === 'removed' ? tracked.delete(tuple) : tracked.add(tuple)));
    return tracked;
  });
  tree.table(nhdp.nhdpIib2HopSetTable, {
    rows,
    columns: {
      nhdpIib2HopSetIpAddrPrefixLen: ({ address }) => address.prefixLength,
      nhdpIib2HopSet1HopIfIndex: ({ link }) => directory.interfaceIndexOf(link),
      nhdpIib2HopSetN2Time: ({ timeMs }) => upTime.stamp(timeMs),
      nhdpIib2HopSetN2Lost: ({ link }) => link.lost,
    },
  });
  const elementsOf = (tuple: TwoHopTuple): TwoHopElements => olsrv2Of(context, tuple.link).elements.twoHop(tuple);
  tree.table(olsrv2.olsrv2Iib2HopSetTable, {
    rows,
    columns: {
      olsrv2Iib2HopSetInMetricValue: (tuple) => metricValue(elementsOf(tuple).inMetric),
      olsrv2Iib2HopSetOutMetricValue: (tuple) => metricValue(elementsOf(tuple).outMetric),
    },
  });
}

function servePackets({ tree }: Context, { register }: Directory): void {
  const total = ({ past, links }: KnownInterface, counter: 'receivedPackets' | 'expectedPackets'): number =>
    links.reduce((sum, { reception }) => sum + reception[counter], past?.[counter] ?? 0);
  tree.table(nhdp.nhdpDiscIfSetPerfTable, {
    rows: listedRows(
      nhdp.nhdpDiscIfSetPerfTable,
      () => [...register.addresses.values()].map(({ iface }) => iface).filter(({ past }) => past),
      ({ index }) => [index],
      () => register.version,
    ),
    columns: {
      nhdpDiscIfRecvdPackets: (iface) => total(iface, 'receivedPackets'),
      nhdpDiscIfExpectedPackets: (iface) => total(iface, 'expectedPackets'),
    },
  });
}
