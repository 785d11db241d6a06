/**
 * What the alerts need of an agent's extensions. For each that is on, one number rides on the request that every poll
 * makes. A table is walked only when its number has moved, so a quiet router costs no further request.
 */
import type { Clock } from '../../../core/clock.ts';
import { instanceOf } from '../../../mibs/define.ts';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { encodeIndex } from '../../../mibs/row-index.ts';
import { getValues } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import { fromSnmpValue } from '../../../snmp/typed.ts';
import type { ConflictView } from '../../store/alerts/troubles.ts';
import type { ExtensionNews, Observation, Visit } from '../observation.ts';
import { postpone } from '../postpone.ts';
import { Carrier } from './carrier.ts';
import { readConflicts, readRefusals, timeOfStamp } from './troubles.ts';

export interface ExtensionCursor {
  /** When it was last asked which extensions are on. */
  readonly probedMs: number;
  /** meshwardenSecurityRefused, just before `counts` were read. Absent while no protection is on. */
  readonly refused?: number;
  /** By protection and reason. */
  readonly counts?: Readonly<Record<string, number>>;
  /** Absent while it detects no duplicates. */
  readonly digest?: number;
}

const REFUSED = instanceOf(mib.meshwardenSecurityRefused);
const DIGEST = instanceOf(mib.meshwardenDuplicateDigest);
const DETECTS = instanceOf(mib.meshwardenDuplicateEnabled);
/** Link admittance needs the second. */
const MODES = (['sharedKey', 'routerAdmittance'] as const).map((name) =>
  mib.meshwardenProtectionMode.oid.concat(encodeIndex(mib.meshwardenProtectionTable, [name])),
);
const PROBE = [REFUSED, DIGEST, DETECTS, ...MODES];

/** A protection can be switched on without a restart. */
const PROBE_INTERVAL_MS = 3_600_000;
const MOST_VIEWS = 16;

export class ExtensionCollector {
  readonly #clock: Clock;
  /** By digest, oldest first. Every router knows of every conflict, and one walk serves all that agree. */
  readonly #views = new Map<number, ConflictView>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** The target for the poll. A notification may be the first word of a protection that has been switched on. */
  carrierFor({ target, urgent }: Visit<unknown>, cursor: ExtensionCursor | undefined): Carrier {
    if (!cursor || Math.abs(this.#clock.wallTime() - cursor.probedMs) >= PROBE_INTERVAL_MS)
      return new Carrier(target, PROBE);
    const riders = urgent || cursor.refused !== undefined ? [REFUSED] : [];
    return new Carrier(target, cursor.digest === undefined ? riders : [...riders, DIGEST]);
  }

  /** After the poll's first request. A walk that times out is tried again at the next poll. */
  async collect(
    target: Carrier,
    { atMs, startedMs, restarts }: Observation,
    cursor: ExtensionCursor = { probedMs: 0 },
  ): Promise<{ news?: ExtensionNews; cursor: ExtensionCursor }> {
    const isProbe = target.answerTo(DETECTS) !== undefined;
    const probedMs = isProbe ? atMs : restarts ? 0 : cursor.probedMs;
    // 0 where it was not asked for, or the agent does not show it.
    const refused = fromSnmpValue(mib.meshwardenSecurityRefused.syntax, target.answerTo(REFUSED)) ?? 0;
    const digest = fromSnmpValue(mib.meshwardenDuplicateDigest.syntax, target.answerTo(DIGEST)) ?? 0;
    const old = restarts ? { refused: 0, counts: undefined } : cursor;
    const [rows, conflicts] = await Promise.all([
      refused === (old.refused ?? 0) ? undefined : readRefusals(target).catch(postpone),
      digest === (cursor.digest ?? 0) ? undefined : this.#viewOf(target, digest).catch(postpone),
    ]);
    const keyOf = (row: { protection: string; reason: string }): string => `${row.protection} ${row.reason}`;
    const refusals = rows?.flatMap((row) => {
      const count = (row.refused - (old.counts?.[keyOf(row)] ?? 0)) | 0;
      const latestMs = timeOfStamp(row.lastTicks, (atMs - startedMs) / 10, atMs);
      return count > 0 ? { reason: row.reason, sender: `${row.sender ?? ''}`, count, latestMs } : [];
    });
    const signs = refused > 0 || (isProbe ? isAnyProtectionOn(target) : cursor.refused !== undefined);
    const detects = isProbe
      ? fromSnmpValue(mib.meshwardenDuplicateEnabled.syntax, target.answerTo(DETECTS))
      : cursor.digest !== undefined;
    return {
      news: refusals || conflicts ? { refusals, conflicts } : undefined,
      cursor: {
        probedMs,
        refused: signs ? (rows ? refused : (old.refused ?? 0)) : undefined,
        counts: rows ? Object.fromEntries(rows.map((row) => [keyOf(row), row.refused])) : old.counts,
        digest: detects ? (conflicts?.digest ?? cursor.digest ?? 0) : undefined,
      },
    };
  }

  /** Undefined if the table has changed meanwhile. */
  async #viewOf(target: SnmpTarget, digest: number): Promise<ConflictView | undefined> {
    const known = digest === 0 ? { digest, holders: [] } : this.#views.get(digest);
    if (known) return known;
    const rows = await readConflicts(target);
    if ((await getValues(target, { digest: mib.meshwardenDuplicateDigest })).digest !== digest) return undefined;
    const holders = rows.map(({ address, identifier, name, originator, neighbor }) => {
      return { address: `${address}`, identifier, name, originator: `${originator}`, neighbor: neighbor?.toString() };
    });
    this.#views.set(digest, { digest, holders });
    for (const oldest of [...this.#views.keys()].slice(0, -MOST_VIEWS)) this.#views.delete(oldest);
    return { digest, holders };
  }
}

function isAnyProtectionOn(target: Carrier): boolean {
  return MODES.some(
    (oid) => (fromSnmpValue(mib.meshwardenProtectionMode.syntax, target.answerTo(oid)) ?? 'off') !== 'off',
  );
}
