/** A router's tables as they are this moment, for someone who is looking at it. Nothing is stored. */
import { Address } from '../../core/address.ts';
import { printable } from '../../core/text.ts';
import { familyOf } from '../../mibs/conventions.ts';
import * as nhdp from '../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../mibs/olsrv2/index.ts';
import { decodeIndex, encodeIndex } from '../../mibs/row-index.ts';
import { getValues, walkRows } from '../../snmp/client/read.ts';
import type { SnmpTarget } from '../../snmp/client/types.ts';
import type { MprRow, NamedAddress, NetworkRow, RouteRow, TrafficRow, TwoHopRow } from '../http/api.ts';
import { readOwnNetworks } from './standard/description.ts';
import { LONG_WALK, networkOf, readRemoteNetworks } from './standard/survey.ts';

export type Namer = (address: Address) => NamedAddress;

const SHORT_WALK = { maxRepetitions: 8, maxRows: 5000 };

const TWO_HOP = {
  via: nhdp.nhdpIib2HopSet1HopIfIndex,
  inMetric: olsrv2.olsrv2Iib2HopSetInMetricValue,
  outMetric: olsrv2.olsrv2Iib2HopSetOutMetricValue,
};
const DISCOVERED = { iface: nhdp.nhdpDiscIfIndex, router: nhdp.nhdpDiscRouterIndex, address: nhdp.nhdpDiscIfSetIpAddr };
const MPR = {
  originator: olsrv2.olsrv2NibNeighborSetNOrigIpAddr,
  symmetric: nhdp.nhdpNibNeighborSetNSymmetric,
  floodingMpr: olsrv2.olsrv2NibNeighborSetNFloodingMpr,
  routingMpr: olsrv2.olsrv2NibNeighborSetNRoutingMpr,
  selector: olsrv2.olsrv2NibNeighborSetNMprSelector,
  willFlooding: olsrv2.olsrv2NibNeighborSetNWillFlooding,
  willRouting: olsrv2.olsrv2NibNeighborSetNWillRouting,
};
const ROUTE = {
  nextHop: olsrv2.olsrv2TibRoutingSetNextIfIpAddr,
  hops: olsrv2.olsrv2TibRoutingSetDist,
  metric: olsrv2.olsrv2TibRoutingSetMetricValue,
};
const COUNTERS = {
  hellosSent: nhdp.nhdpIfHelloMessageXmits,
  hellosReceived: nhdp.nhdpIfHelloMessageRecvd,
  helloOctetsSent: nhdp.nhdpIfHelloMessageXmitAccumulatedSize,
  helloOctetsReceived: nhdp.nhdpIfHelloMessageRecvdAccumulatedSize,
  tcsSent: olsrv2.olsrv2IfTcMessageXmits,
  tcsReceived: olsrv2.olsrv2IfTcMessageRecvd,
  tcsForwarded: olsrv2.olsrv2IfTcMessageForwardedXmits,
  tcOctetsSent: olsrv2.olsrv2IfTcMessageXmitAccumulatedSize,
  tcOctetsReceived: olsrv2.olsrv2IfTcMessageRecvdAccumulatedSize,
};

export async function readTwoHops(target: SnmpTarget, name: Namer): Promise<TwoHopRow[]> {
  const [rows, discovered, neighbors] = await Promise.all([
    walkRows(target, TWO_HOP, LONG_WALK),
    walkRows(target, DISCOVERED, LONG_WALK),
    walkRows(target, { originator: MPR.originator }, SHORT_WALK),
  ]);
  // The address of a neighbor's interface may be link-local, and then only its originator tells who it is.
  const originators = new Map(neighbors.map(({ index, originator }) => [index[0], originator]));
  const vias = new Map(
    discovered.map(({ iface, router, address }) => [iface, given(originators.get(router)) ?? address]),
  );
  return rows.flatMap(({ index, via, inMetric, outMetric }) => {
    const [, , , address] = decodeIndex(nhdp.nhdpIib2HopSetTable, index) ?? [];
    const neighbor = vias.get(via);
    if (!address) return [];
    return {
      twoHop: name(address),
      via: neighbor ? name(neighbor) : null,
      inMetric: inMetric || null,
      outMetric: outMetric || null,
    };
  });
}

export async function readMprs(target: SnmpTarget, name: Namer): Promise<MprRow[]> {
  return (await walkRows(target, MPR, SHORT_WALK)).flatMap((row) => {
    const {
      symmetric,
      floodingMpr = false,
      routingMpr = false,
      selector = false,
      willFlooding = null,
      willRouting = null,
    } = row;
    const originator = given(row.originator);
    if (!originator || !symmetric) return [];
    return { neighbor: name(originator), floodingMpr, routingMpr, selector, willFlooding, willRouting };
  });
}

export async function readRoutes(target: SnmpTarget, name: Namer, only?: Address): Promise<RouteRow[]> {
  const table = olsrv2.olsrv2TibRoutingSetTable;
  const rows = only
    ? (await getValues(target, {}, ROUTE, [encodeIndex(table, [familyOf(only), only.host, only.prefixLength])])).rows
    : await walkRows(target, ROUTE, LONG_WALK);
  return rows.flatMap(({ index, nextHop, hops, metric = null }) => {
    const [, address, prefixLength = Infinity] = decodeIndex(table, index) ?? [];
    const destination = networkOf(address, prefixLength);
    if (!destination || hops === undefined) return [];
    return { destination: name(destination), nextHop: nextHop ? name(nextHop) : null, hops, metric };
  });
}

export async function readNetworks(target: SnmpTarget, name: Namer, self: string): Promise<NetworkRow[]> {
  const [own, remote] = await Promise.all([readOwnNetworks(target), readRemoteNetworks(target)]);
  return [...own.map((row) => ({ ...row, gateway: Address.parse(self) })), ...remote].map((row) => ({
    network: `${row.network}`,
    gateway: name(row.gateway),
    distance: row.distance ?? null,
    metric: row.metric || null,
  }));
}

export async function readTraffic(target: SnmpTarget): Promise<TrafficRow[]> {
  const rows = await walkRows(target, { name: nhdp.nhdpIfName, isManet: nhdp.nhdpIfStatus, ...COUNTERS }, SHORT_WALK);
  return rows.flatMap(({ index: [index = 0], name, isManet, ...counters }) => {
    if (!isManet) return [];
    const counts = Object.entries(counters).map(([key, count]) => [key, count === undefined ? null : Number(count)]);
    return { index, name: printable(name ?? '') || `interface ${index}`, ...Object.fromEntries(counts) };
  });
}

/** An originator that is not yet known is all zeros. */
function given(address: Address | undefined): Address | undefined {
  return address?.octets.some(Boolean) ? address : undefined;
}
