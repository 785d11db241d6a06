/** What both collectors read from a router's Neighbor Set. */
import * as olsrv2 from '../../mibs/olsrv2/index.ts';
import type { Values } from '../../snmp/client/read.ts';
import type { NeighborState } from '../http/api.ts';
import type { LinkReading } from '../store/mesh/sightings.ts';

/** Each step up or down this ladder is one change to the Neighbor Tuple. */
export const RUNG: Readonly<Record<NeighborState, number>> = { down: 0, asymmetric: 1, symmetric: 2 };

export const LINK_COLUMNS = {
  inMetric: olsrv2.olsrv2NibNeighborSetNInMetricValue,
  outMetric: olsrv2.olsrv2NibNeighborSetNOutMetricValue,
  isMpr: olsrv2.olsrv2NibNeighborSetNRoutingMpr,
  isSelector: olsrv2.olsrv2NibNeighborSetNMprSelector,
};

export function linkReadingOf(row: Values<typeof LINK_COLUMNS>, inQuality: number | null = null): LinkReading {
  return {
    inMetric: row.inMetric || null,
    outMetric: row.outMetric || null,
    inQuality,
    isMpr: Number(row.isMpr === true),
    isSelector: Number(row.isSelector === true),
  };
}

export function bestOf(states: Iterable<NeighborState>): NeighborState {
  let best: NeighborState = 'down';
  for (const state of states) if (RUNG[state] > RUNG[best]) best = state;
  return best;
}
