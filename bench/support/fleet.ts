/** Generated routers behind real SNMP engines, in a process of their own, each at its own address on loopback. */
import { fork } from 'node:child_process';
import { meshwardenTopologyReverseMetric } from '../../mibs/meshwarden/index.ts';
import { olsrv2TibRouterTopologySetMetricValue, olsrv2TibRoutingSetDist } from '../../mibs/olsrv2/index.ts';
import { type Child, connect } from './calls.ts';
import type { MeshPlan } from './fleet-mesh.ts';

/** With SHA-256 and AES-128. */
export const PASSPHRASES = { authPassphrase: 'fleet signs', privPassphrase: 'fleet hides' };

/** The columns that the NMS walks on a seed, by table, and their indexes in the exporter's terms. */
export const SURVEY = [
  {
    columns: [olsrv2TibRouterTopologySetMetricValue, meshwardenTopologyReverseMetric],
    labels: { from: 'InetAddress', to: 'InetAddress' },
  },
  { columns: [olsrv2TibRoutingSetDist], labels: { destination: 'InetAddress', prefixLength: 'gauge' } },
];

export interface FleetPlan extends MeshPlan {
  readonly users: readonly string[];
}

export interface FleetCalls {
  port(): number;
  kill(count: number): void;
  /** So far: the varbinds by user, and the records of periodic HELLOs. */
  served(): { varbinds: Record<string, number>; hellos: number };
}

export function startFleet(plan: FleetPlan): Promise<Child<FleetCalls>> {
  return connect(fork(new URL('fleet-server.ts', import.meta.url), [JSON.stringify(plan)]));
}
