/** Duplicate address detection as MESHWARDEN-MIB's objects. A router without it shows it as off. */
import { createHash } from 'node:crypto';
import { Address } from '../../../core/address.ts';
import { familyOf } from '../../../mibs/conventions.ts';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { encodeIndex } from '../../../mibs/row-index.ts';
import { listedRows } from '../../../snmp/tree/rows.ts';
import { varbindOf } from '../../../snmp/typed.ts';
import type { Conflict } from '../../extensions/duplicate-addresses/claims.ts';
import { DuplicateAddresses } from '../../extensions/duplicate-addresses/duplicate-addresses.ts';
import type { Context } from '../context.ts';
import type { Sender } from '../notifications/sender.ts';

export function serveDuplicates({ tree, router, upTime }: Context, sender: Sender): void {
  const extension = router.extensions.find((one) => one instanceof DuplicateAddresses);
  const conflicts = (): Conflict[] => extension?.conflicts ?? [];
  let version = 0;
  let digest: number | undefined;
  tree.scalar(mib.meshwardenDuplicateEnabled, () => extension !== undefined);
  tree.scalar(mib.meshwardenDuplicateIdentifier, () => Buffer.from(extension?.identifier ?? '', 'hex'));
  tree.scalar(mib.meshwardenDuplicateInterval, () => extension?.intervalMs ?? 0);
  tree.scalar(mib.meshwardenDuplicateDeclarations, () => extension?.declarationCount ?? 0);
  tree.scalar(mib.meshwardenDuplicateConflicts, () => conflicts().length);
  tree.scalar(mib.meshwardenDuplicateDigest, () => {
    digest ??= digestOf(conflicts());
    return digest;
  });
  tree.table(mib.meshwardenConflictTable, {
    rows: listedRows(
      mib.meshwardenConflictTable,
      () => conflicts().flatMap((one) => one.parties.map((party, position) => ({ ...one, ...party, position }))),
      ({ address, position }) => [familyOf(address), address, position + 1],
      () => version,
    ),
    columns: {
      meshwardenConflictIdentifier: ({ declaration }) => Buffer.from(declaration.identifier, 'hex'),
      meshwardenConflictName: ({ declaration }) => declaration.name,
      meshwardenConflictOriginator: ({ declaration }) => declaration.originator,
      meshwardenConflictNeighbor: ({ declaration }) => declaration.neighbor?.octets ?? Uint8Array.of(),
      meshwardenConflictIsLocal: ({ isLocal }) => isLocal,
      meshwardenConflictSince: ({ sinceMs }) => upTime.stamp(sinceMs),
    },
  });
  extension?.changed.on((address, conflict, previous) => {
    version++;
    digest = undefined;
    // Every router knows of it. The neighbors speak too, since the two themselves may get no reply from the manager.
    if (conflict && !previous && extension.isNear(address)) notifyOf(conflict, sender);
  });
}

function notifyOf({ address, parties }: Conflict, sender: Sender): void {
  const varbinds = parties.slice(0, 2).flatMap(({ declaration }, position) => {
    const index = encodeIndex(mib.meshwardenConflictTable, [familyOf(address), address, position + 1]);
    return [
      varbindOf(mib.meshwardenConflictIdentifier, index, Buffer.from(declaration.identifier, 'hex')),
      varbindOf(mib.meshwardenConflictName, index, declaration.name),
    ];
  });
  sender.sendFromRouter(mib.meshwardenDuplicateAddress, varbinds);
}

function digestOf(conflicts: readonly Conflict[]): number {
  if (conflicts.length === 0) return 0;
  const hash = createHash('sha256');
  for (const { address, parties } of conflicts.toSorted((a, b) => Address.compare(a.address, b.address))) {
    for (const { identifier, name, originator, neighbor } of parties.map(({ declaration }) => declaration)) {
      hash.update(JSON.stringify([address, identifier, name, originator, neighbor]));
    }
  }
  return hash.digest().readUInt32BE() || 1;
}
