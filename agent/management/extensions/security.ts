/** The security extension's state as MESHWARDEN-MIB's objects. A router without it shows every protection as off. */
import { FAMILIES } from '../../../core/address.ts';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { encodeIndex } from '../../../mibs/row-index.ts';
import { listedRows } from '../../../snmp/tree/rows.ts';
import { varbindOf } from '../../../snmp/typed.ts';
import { DROP_REASONS } from '../../drops.ts';
import { serialOf } from '../../extensions/router-admittance/identity.ts';
import { PROTECTIONS, type ProtectionName, type Refusals } from '../../extensions/security/protection.ts';
import { Security, type SecurityState } from '../../extensions/security/security.ts';
import type { Context } from '../context.ts';
import type { Sender } from '../notifications/sender.ts';

/** A stranger's HELLOs are refused every few seconds for as long as it is there. */
const NOTIFICATION_GAP_MS = 600_000;

interface KeyRow {
  readonly kind: 'shared' | 'router' | 'revoked';
  readonly position: number;
  readonly name: string;
  readonly signs?: boolean;
  readonly uses?: number;
}

export function serveSecurity(context: Context, sender: Sender): void {
  const { tree, router, clock } = context;
  const state = router.extensions.find((extension) => extension instanceof Security)?.state;
  tree.scalar(mib.meshwardenSecurityRefused, () => totalOf(state, 'refused'));
  tree.scalar(mib.meshwardenSecurityTolerated, () => totalOf(state, 'tolerated'));
  tree.scalar(mib.meshwardenSecurityChecksTime, () => state?.protections.sharedKey.timestamps !== undefined);
  tree.scalar(mib.meshwardenSecurityClock, () => Math.floor(clock.wallTime() / 1000));
  tree.table(mib.meshwardenProtectionTable, {
    rows: listedRows(
      mib.meshwardenProtectionTable,
      () => PROTECTIONS,
      (name) => [name],
    ),
    columns: {
      meshwardenProtectionMode: (name) => state?.protections[name].mode ?? 'off',
      meshwardenProtectionVerified: (name) => state?.protections[name].verified ?? 0,
    },
  });
  serveRefusals(context, state);
  tree.table(mib.meshwardenKeyTable, {
    rows: listedRows(
      mib.meshwardenKeyTable,
      () => keysOf(state),
      ({ kind, position }) => [kind, position + 1],
    ),
    columns: {
      meshwardenKeyName: ({ name }) => name,
      meshwardenKeySigns: ({ signs = false }) => signs,
      meshwardenKeyUses: ({ uses = 0 }) => uses,
    },
  });
  if (state) notifyOfRefusals(context, sender, state);
}

function serveRefusals({ tree, upTime }: Context, state: SecurityState | undefined): void {
  tree.table(mib.meshwardenRefusalTable, {
    rows: listedRows(
      mib.meshwardenRefusalTable,
      () => refusalsOf(state),
      (row) => indexOf(row.name, row),
    ),
    columns: {
      meshwardenRefusalReason: ({ reason }) => reason,
      meshwardenRefusalCount: ({ refused }) => refused,
      meshwardenRefusalTolerated: ({ tolerated }) => tolerated,
      meshwardenRefusalLastTime: ({ lastMs }) => upTime.stamp(lastMs),
      meshwardenRefusalLastDetail: ({ lastDetail }) => lastDetail,
    },
  });
}

function notifyOfRefusals({ clock }: Context, sender: Sender, state: SecurityState): void {
  const notifiedMs = new Map<Refusals, number>();
  for (const name of PROTECTIONS) {
    state.protections[name].refused.on((refusals) => {
      if (clock.now() - (notifiedMs.get(refusals) ?? -Infinity) < NOTIFICATION_GAP_MS) return;
      notifiedMs.set(refusals, clock.now());
      const index = encodeIndex(mib.meshwardenRefusalTable, indexOf(name, refusals));
      sender.sendFromRouter(mib.meshwardenRefusing, [
        varbindOf(mib.meshwardenSecurityRefused, [0], totalOf(state, 'refused')),
        varbindOf(mib.meshwardenRefusalReason, index, refusals.reason),
        varbindOf(mib.meshwardenRefusalLastDetail, index, refusals.lastDetail),
      ]);
    });
  }
}

function indexOf(name: ProtectionName, { reason }: Refusals): [ProtectionName, number] {
  return [name, DROP_REASONS.indexOf(reason) + 1];
}

function refusalsOf(state: SecurityState | undefined): (Refusals & { name: ProtectionName })[] {
  return PROTECTIONS.flatMap((name) =>
    [...(state?.protections[name].refusals.values() ?? [])].map((refusals) => ({ ...refusals, name })),
  );
}

function totalOf(state: SecurityState | undefined, counter: 'refused' | 'tolerated'): number {
  return refusalsOf(state).reduce((sum, refusals) => sum + refusals[counter], 0);
}

function keysOf(state: SecurityState | undefined): KeyRow[] {
  const { sharedKey, routers } = state ?? {};
  const signing = FAMILIES.map((family) => routers?.keyIn(family));
  const list = (kind: KeyRow['kind'], rows: Omit<KeyRow, 'kind' | 'position'>[] = []): KeyRow[] =>
    rows.map((row, position) => ({ ...row, kind, position }));
  return [
    ...list(
      'shared',
      sharedKey?.keys.map(({ id, signs, uses }) => ({ name: id, signs, uses })),
    ),
    ...list(
      'router',
      routers?.keyring.keys.map((key) => ({
        name: `${key.identity} ${serialOf(key.pvt)}`,
        signs: signing.includes(key),
      })),
    ),
    ...list(
      'revoked',
      [...(routers?.keyring.revoked ?? [])].map((name) => ({ name })),
    ),
  ];
}
