/** What seldom changes: a router's name, place, addresses and parameters. */
import type { Address } from '../../../core/address.ts';
import { printable } from '../../../core/text.ts';
import { meshwardenOriginatorAddr } from '../../../mibs/meshwarden/index.ts';
import * as nhdp from '../../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { decodeIndex } from '../../../mibs/row-index.ts';
import { sysLocation, sysName } from '../../../mibs/snmpv2.ts';
import { getValues, walkRows } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import type { Location, RouterInterface } from '../../http/api.ts';
import type { Description } from '../observation.ts';
import { networkOf } from './survey.ts';

const INTERFACE = {
  name: nhdp.nhdpIfName,
  isManet: nhdp.nhdpIfStatus,
  helloIntervalMs: nhdp.nhdpHelloInterval,
  helloMinIntervalMs: nhdp.nhdpHelloMinInterval,
  refreshIntervalMs: nhdp.nhdpRefreshInterval,
  helloHoldTimeMs: nhdp.nhdpHHoldTime,
  linkHoldTimeMs: nhdp.nhdpLHoldTime,
};
const WALK = { maxRepetitions: 4, maxRows: 1000 };

export async function readDescription(target: SnmpTarget): Promise<Description> {
  const [system, interfaces, local, networks] = await Promise.all([
    getValues(target, { name: sysName, location: sysLocation }),
    readInterfaces(target),
    walkRows(target, { address: nhdp.nhdpLibLocalIfSetIpAddr, originator: meshwardenOriginatorAddr }, WALK),
    readOwnNetworks(target),
  ]);
  return {
    name: printable(system.name ?? '') || undefined,
    location: parseLocation(system.location ?? ''),
    // Every router may have the same link-local or loopback address.
    addresses: local
      .flatMap(({ address, originator }) => [address ?? [], originator ?? []].flat())
      .filter(({ isRoutable }) => isRoutable),
    interfaces,
    networks: networks.map(({ network }) => network),
  };
}

export async function readOwnNetworks(
  target: SnmpTarget,
): Promise<{ network: Address; distance?: number; metric?: number }[]> {
  const columns = { distance: olsrv2.olsrv2LibLocAttNetSetDistance, metric: olsrv2.olsrv2LibLocAttNetSetMetricValue };
  return (await walkRows(target, columns, WALK)).flatMap(({ index, ...values }) => {
    const [, address, prefixLength = Infinity] = decodeIndex(olsrv2.olsrv2LibLocAttNetSetTable, index) ?? [];
    const network = networkOf(address, prefixLength);
    return network ? { network, ...values } : [];
  });
}

/** The MANET interfaces. */
export async function readInterfaces(target: SnmpTarget): Promise<RouterInterface[]> {
  const rows = await walkRows(target, INTERFACE, WALK);
  return rows.flatMap(({ index: [index], isManet, name, ...times }) => {
    if (!isManet || index === undefined || Object.values(times).includes(undefined)) return [];
    return {
      ...(times as Record<keyof typeof times, number>),
      index,
      name: printable(name ?? '') || `interface ${index}`,
    };
  });
}

/** Reads `41.89, 12.49`, alone or after a text as in `Roof 7 [41.89, 12.49]`. */
export function parseLocation(text: string): Location | undefined {
  const match = /(?:^|[[(])\s*([+-]?\d+(?:\.\d+)?)\s*,\s*([+-]?\d+(?:\.\d+)?)\s*[\])]?\s*$/.exec(text);
  const [latitude, longitude] = [Number(match?.[1]), Number(match?.[2])];
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { latitude, longitude } : undefined;
}
