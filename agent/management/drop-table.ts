import type { Address } from '../../core/address.ts';
import { meshwardenDropTable } from '../../mibs/meshwarden/index.ts';
import { listedRows } from '../../snmp/tree/rows.ts';
import { DROP_REASONS, type Drop, type DropReason } from '../drops.ts';
import type { Context } from './context.ts';

const ROWS = listedRows(
  meshwardenDropTable,
  () => DROP_REASONS,
  (reason) => [DROP_REASONS.indexOf(reason) + 1],
  () => DROP_REASONS,
);

export function serveDropTable({ tree, router, clock, upTime }: Context): void {
  const latest = new Map<DropReason, { drop: Drop; name: string; source: Address | undefined; timeMs: number }>();
  router.dropped.on((drop, { name }, source) => latest.set(drop.reason, { drop, name, source, timeMs: clock.now() }));
  tree.table(meshwardenDropTable, {
    rows: ROWS,
    columns: {
      meshwardenDropReason: (reason) => reason,
      meshwardenDropCount: (reason) => router.dropCounts.get(reason) ?? 0,
      meshwardenDropLastTime: (reason) => upTime.stamp(latest.get(reason)?.timeMs ?? -Infinity),
      meshwardenDropLastDetail(reason) {
        const last = latest.get(reason);
        return last ? `${last.source ? `from ${last.source} ` : ''}on ${last.name}: ${last.drop.detail}` : '';
      },
    },
  });
}
