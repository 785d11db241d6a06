/** The mesh as one router's Topology Information Base has it. */
import { Address } from '../../../core/address.ts';
import { meshwardenTopologyReverseMetric } from '../../../mibs/meshwarden/index.ts';
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { decodeIndex } from '../../../mibs/row-index.ts';
import { walkInto, walkRows } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import type { Oid } from '../../../snmp/oid.ts';
import type { Survey } from '../observation.ts';

export const LONG_WALK = { maxRepetitions: 60, maxRows: 200_000 };

const TOPOLOGY = { metric: olsrv2.olsrv2TibRouterTopologySetMetricValue, reverse: meshwardenTopologyReverseMetric };

const octets = new Uint8Array(16);

export async function readSurvey(target: SnmpTarget): Promise<Survey> {
  const [links, routes, networks] = await Promise.all([
    walkInto(target, TOPOLOGY, LONG_WALK, ({ index, metric, reverse }) => {
      const from = addressAt(index, 0);
      const to = from && addressAt(index, arcsOf(from));
      const isWhole = from && to && index.length === arcsOf(from) + arcsOf(to);
      return isWhole ? { from, to, metric: metric || null, reverseMetric: reverse || null } : undefined;
    }),
    walkInto(target, { hops: olsrv2.olsrv2TibRoutingSetDist }, LONG_WALK, ({ index }) => {
      const host = addressAt(index, 0);
      return host && index.length === arcsOf(host) + 1 && index.at(-1) === host.prefixLength ? host : undefined;
    }),
    readRemoteNetworks(target),
  ]);
  return { links, routes, networks };
}

/** An InetAddressType and its InetAddress. In tables as large as the mesh, `decodeIndex` would cost more than SNMP. */
function addressAt(index: Oid, offset: number): Address | undefined {
  const [type, length] = [index[offset], index[offset + 1]];
  if ((type !== 1 && type !== 2) || (length !== 4 && length !== 16)) return undefined;
  for (let position = 0; position < length; position++) {
    const arc = index[offset + 2 + position] ?? Infinity;
    if (arc > 255) return undefined;
    octets[position] = arc;
  }
  return Address.read(octets, 0, length);
}

function arcsOf(address: Address): number {
  return 2 + address.octets.length;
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
