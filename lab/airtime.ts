/** Airtime as the study and the benchmarks count it: octets on every hop, with retries and with IPv4 and UDP headers. */
import type { Mesh } from './mesh.ts';

export const HEADER_OCTETS = 28;

export function airOctets(packets: number, payloadOctets: number): number {
  return payloadOctets + HEADER_OCTETS * packets;
}

/** Since the mesh began. OLSRv2 is all that is broadcast, and SNMP all that is unicast. */
export function octetsSent({ addresses, medium }: Mesh, kind: 'broadcast' | 'unicast'): number {
  const totals = addresses.map((address) => medium.traffic(address)[kind]);
  return totals.reduce((sum, { packets, octets }) => sum + airOctets(packets, octets), 0);
}
