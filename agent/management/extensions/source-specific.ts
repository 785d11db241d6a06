/** Source-specific routing as MESHWARDEN-MIB's objects. A router without it shows it as off. */
import { Address } from '../../../core/address.ts';
import { familyOf } from '../../../mibs/conventions.ts';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { listedRows } from '../../../snmp/tree/rows.ts';
import { SourceSpecific } from '../../extensions/source-specific/source-specific.ts';
import type { Context } from '../context.ts';

const NO_NEXT_HOP = Address.parse('::');
const GREATEST_GAUGE = 2 ** 32 - 1;

export function serveSourceSpecific({ tree, router }: Context): void {
  const extension = SourceSpecific.of(router);
  tree.scalar(mib.meshwardenSourceEnabled, () => extension !== undefined);
  tree.scalar(mib.meshwardenSourceIncapableRouters, () => extension?.incapableRouters ?? 0);
  tree.scalar(mib.meshwardenSourceRefused, () => extension?.refused ?? 0);
  tree.table(mib.meshwardenSourceNetworkTable, {
    rows: listedRows(
      mib.meshwardenSourceNetworkTable,
      () => extension?.choices ?? [],
      ({ network, source, gateway }) => [
        familyOf(network),
        network,
        network.prefixLength,
        source,
        source.prefixLength,
        gateway,
      ],
      () => extension?.choices,
    ),
    columns: {
      meshwardenSourceState: ({ state }) => state,
      meshwardenSourceNextHop: ({ route }) => route?.nextHop ?? NO_NEXT_HOP,
      meshwardenSourceHops: ({ route }) => route?.hops ?? 0,
      meshwardenSourceMetric: ({ route }) => Math.min(route?.metric ?? 0, GREATEST_GAUGE),
    },
  });
}
