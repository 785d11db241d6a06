/** The two tables that both the alerts and a router's page read: refusals, and addresses in conflict. */
import { Address } from '../../../core/address.ts';
import { printable } from '../../../core/text.ts';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { decodeIndex } from '../../../mibs/row-index.ts';
import { walkRows } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import { toHex } from '../../../snmp/octets.ts';
import type { Protection } from '../../http/api.ts';

export interface Refusals {
  readonly protection: Protection;
  readonly reason: string;
  readonly refused: number;
  readonly tolerated: number;
  readonly lastTicks: number;
  /** These two are of the latest. */
  readonly sender: Address | undefined;
  readonly detail: string;
}

export interface Holder {
  readonly address: Address;
  readonly identifier: string;
  readonly name: string;
  readonly originator: Address;
  readonly neighbor: Address | undefined;
  readonly isLocal: boolean;
  readonly sinceTicks: number;
}

const REFUSAL = {
  reason: mib.meshwardenRefusalReason,
  refused: mib.meshwardenRefusalCount,
  tolerated: mib.meshwardenRefusalTolerated,
  lastTicks: mib.meshwardenRefusalLastTime,
  last: mib.meshwardenRefusalLastDetail,
};
const CONFLICT = {
  identifier: mib.meshwardenConflictIdentifier,
  name: mib.meshwardenConflictName,
  originator: mib.meshwardenConflictOriginator,
  neighbor: mib.meshwardenConflictNeighbor,
  isLocal: mib.meshwardenConflictIsLocal,
  sinceTicks: mib.meshwardenConflictSince,
};

export async function readRefusals(target: SnmpTarget): Promise<Refusals[]> {
  const rows = await walkRows(target, REFUSAL, { maxRepetitions: 3, maxRows: 1000 });
  return rows.flatMap(({ index, reason, refused = 0, tolerated = 0, lastTicks = 0, last = '' }) => {
    const [protection] = decodeIndex(mib.meshwardenRefusalTable, index) ?? [];
    if (!protection || !reason) return [];
    const [, source = '', fault = ''] = /^from (\S+): (.*)$/s.exec(last) ?? [];
    const sender = Address.tryParse(source);
    const detail = printable(sender ? fault : last);
    return { protection, reason: printable(reason), refused, tolerated, lastTicks, sender, detail };
  });
}

export async function readConflicts(target: SnmpTarget): Promise<Holder[]> {
  const rows = await walkRows(target, CONFLICT, { maxRepetitions: 5, maxRows: 25_000 });
  return rows.flatMap(({ index, identifier, name = '', originator, neighbor, isLocal = false, sinceTicks = 0 }) => {
    const [, address] = decodeIndex(mib.meshwardenConflictTable, index) ?? [];
    if (!address || !identifier || !originator) return [];
    const near = neighbor?.length === address.octets.length ? Address.of(neighbor) : undefined;
    return {
      address,
      identifier: toHex(identifier),
      name: printable(name),
      originator,
      neighbor: near,
      isLocal,
      sinceTicks,
    };
  });
}

/** The wall time of a TimeStamp, given that sysUpTime was `upTicks` at `atMs`. Both wrap after 497 days. */
export function timeOfStamp(ticks: number, upTicks: number, atMs: number): number {
  const ageTicks = (upTicks - ticks) >>> 0;
  // The table is read a moment after the uptime, so a stamp may be a little ahead of it.
  return Math.round(atMs) - (ageTicks > 2 ** 32 - 100_000 ? 0 : 10 * ageTicks);
}
