/** The mesh as one router's Topology Information Base has it. */
import { Address } from '../../../core/address.ts';
import { meshwardenTopologyReverseMetric } from '../../../mibs/meshwarden/index.ts';
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { decodeIndex } from '../../../mibs/row-index.ts';
import { walkRows } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import type { Survey } from '../observation.ts';

export const LONG_WALK = { maxRepetitions: 60, maxRows: 200_000 };

const TOPOLOGY = { metric: olsrv2.olsrv2TibRouterTopologySetMetricValue, reverse: meshwardenTopologyReverseMetric };

export async function readSurvey(target: SnmpTarget): Promise<Survey> {
  const [topology, routing, networks] = await Promise.all([
    walkRows(target, TOPOLOGY, LONG_WALK),
    walkRows(target, { hops: olsrv2.olsrv2TibRoutingSetDist }, LONG_WALK),
    readRemoteNetworks(target),
  ]);
  return {
    links: topology.flatMap(({ index, metric, reverse }) => {
      const [, from, , to] = decodeIndex(olsrv2.olsrv2TibRouterTopologySetTable, index) ?? [];
      return from && to ? { from, to, metric: metric || null, reverseMetric: reverse || null } : [];
    }),
    routes: routing.flatMap(({ index }) => {
      const [, destination, prefixLength] = decodeIndex(olsrv2.olsrv2TibRoutingSetTable, index) ?? [];
      return destination && destination.prefixLength === prefixLength ? destination : [];
    }),
    networks,
  };
}

export async function readRemoteNetworks(
  target: SnmpTarget,
): Promise<{ gateway: Address; network: Address; distance?: number; metric?: number }[]> {
  const columns = { distance: olsrv2.olsrv2TibAttNetworksSetDist, metric: olsrv2.olsrv2TibAttNetworksSetMetricValue };
  return (await walkRows(target, columns, LONG_WALK)).flatMap(({ index, ...values }) => {
    const [, gateway, , address, length = Infinity] = decodeIndex(olsrv2.olsrv2TibAttNetworksSetTable, index) ?? [];
    const network = networkOf(address, length);
    return gateway && network ? { gateway, network, ...values } : [];
  });
}

/** Undefined if a row's index gives no address, or a prefix that is longer than it. */
export function networkOf(address: Address | undefined, prefixLength: number): Address | undefined {
  return address && prefixLength <= address.prefixLength ? Address.of(address.octets, prefixLength) : undefined;
}
