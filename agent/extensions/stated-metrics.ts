import type { Address } from '../../core/address.ts';
import type { Stack } from '../inbox.ts';

/**
 * The addresses that OLSRv2 itself puts into this router's TCs, with their metrics. A TC that gives an address two
 * metrics, or two roles, is refused whole (RFC 7181 §16.3.1), so an extension has to fit in with these.
 */
export function statedMetrics({ nhdp, olsrv2 }: Stack): Map<Address, number> {
  const metrics = new Map<Address, number>();
  for (const neighbor of nhdp.neighborhood.neighbors) {
    const { advertised, outMetric } = olsrv2.elements.neighbor(neighbor);
    if (!advertised || !neighbor.originator) continue;
    for (const address of [neighbor.originator, ...neighbor.addresses]) metrics.set(address, outMetric);
  }
  for (const { network, metric } of olsrv2.local.attachedNetworks.values()) metrics.set(network, metric);
  return metrics;
}
