/** The mesh as one router's Topology Information Base has it. */
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { decodeIndex } from '../../../mibs/row-index.ts';
import { walkRows } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import type { Survey } from '../observation.ts';

const WALK = { maxRepetitions: 60, maxRows: 200_000 };

export async function readSurvey(target: SnmpTarget): Promise<Survey> {
  const [topology, routing] = await Promise.all([
    walkRows(target, { metric: olsrv2.olsrv2TibRouterTopologySetMetricValue }, WALK),
    walkRows(target, { hops: olsrv2.olsrv2TibRoutingSetDist }, WALK),
  ]);
  return {
    links: topology.flatMap(({ index, metric }) => {
      const [, from, , to] = decodeIndex(olsrv2.olsrv2TibRouterTopologySetTable, index) ?? [];
      return from && to ? { from, to, metric: metric || null } : [];
    }),
    routes: routing.flatMap(({ index }) => {
      const [, destination, prefixLength] = decodeIndex(olsrv2.olsrv2TibRoutingSetTable, index) ?? [];
      return destination && destination.prefixLength === prefixLength ? destination : [];
    }),
  };
}
