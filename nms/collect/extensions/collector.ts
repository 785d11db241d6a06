/**
 * What the alerts need of an agent's extensions. Two numbers ride on the request that every poll makes, and a table is
 * walked only when its number has moved, so a quiet router costs no further request.
 */
import { instanceOf } from '../../../mibs/define.ts';
import { meshwardenDuplicateDigest, meshwardenSecurityRefused } from '../../../mibs/meshwarden/index.ts';
import { getValues } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import { fromSnmpValue } from '../../../snmp/typed.ts';
import type { ConflictView } from '../../store/alerts/troubles.ts';
import type { ExtensionNews, Observation } from '../observation.ts';
import { postpone } from '../postpone.ts';
import { readConflicts, readRefusals, timeOfStamp } from './troubles.ts';

/** Absent while the router has never refused anything and knows of no conflict. */
export interface ExtensionCursor {
  /** meshwardenSecurityRefused, just before `counts` were read. */
  readonly refused: number;
  /** By protection and reason. */
  readonly counts: Readonly<Record<string, number>>;
  readonly digest: number;
}

const RIDERS = [instanceOf(meshwardenSecurityRefused), instanceOf(meshwardenDuplicateDigest)];
const UNTROUBLED: ExtensionCursor = { refused: 0, counts: {}, digest: 0 };
const MOST_VIEWS = 16;

/** A target for one poll, whose first GET also asks for the two numbers. */
export class Carrier implements SnmpTarget {
  /** 0 from an agent that does not show them. */
  refused = 0;
  digest = 0;
  readonly #target: SnmpTarget;
  #hasAsked = false;

  constructor(target: SnmpTarget) {
    this.#target = target;
  }

  get endpoint(): SnmpTarget['endpoint'] {
    return this.#target.endpoint;
  }

  get engine(): SnmpTarget['engine'] {
    return this.#target.engine;
  }

  get traffic(): SnmpTarget['traffic'] {
    return this.#target.traffic;
  }

  async get(...[oids, patience]: Parameters<SnmpTarget['get']>): ReturnType<SnmpTarget['get']> {
    if (this.#hasAsked) return this.#target.get(oids, patience);
    this.#hasAsked = true;
    const varbinds = await this.#target.get(oids.concat(RIDERS), patience);
    const [refused, digest] = varbinds.splice(oids.length);
    this.refused = fromSnmpValue(meshwardenSecurityRefused.syntax, refused?.value) ?? 0;
    this.digest = fromSnmpValue(meshwardenDuplicateDigest.syntax, digest?.value) ?? 0;
    return varbinds;
  }

  getBulk(...request: Parameters<SnmpTarget['getBulk']>): ReturnType<SnmpTarget['getBulk']> {
    return this.#target.getBulk(...request);
  }

  set(...request: Parameters<SnmpTarget['set']>): ReturnType<SnmpTarget['set']> {
    return this.#target.set(...request);
  }

  walk(...request: Parameters<SnmpTarget['walk']>): ReturnType<SnmpTarget['walk']> {
    return this.#target.walk(...request);
  }
}

export class ExtensionCollector {
  /** By digest, oldest first. Every router knows of every conflict, and one walk serves all that agree. */
  readonly #views = new Map<number, ConflictView>();

  /** Undefined if there is nothing to tell or to remember. A walk that times out is tried again at the next poll. */
  async collect(
    target: Carrier,
    observation: Observation,
    cursor: ExtensionCursor | undefined,
  ): Promise<{ news: ExtensionNews; cursor: ExtensionCursor | undefined } | undefined> {
    const { refused, digest } = target;
    if (!cursor && refused === 0 && digest === 0) return undefined;
    const old = { ...(observation.restarts ? UNTROUBLED : (cursor ?? UNTROUBLED)), digest: cursor?.digest ?? 0 };
    const [rows, conflicts] = await Promise.all([
      refused === old.refused ? undefined : readRefusals(target).catch(postpone),
      digest === old.digest ? undefined : this.#viewOf(target, digest).catch(postpone),
    ]);
    const keyOf = (row: { protection: string; reason: string }): string => `${row.protection} ${row.reason}`;
    const upTicks = (observation.atMs - observation.startedMs) / 10;
    const refusals = rows?.flatMap((row) => {
      const count = (row.refused - (old.counts[keyOf(row)] ?? 0)) | 0;
      const latestMs = timeOfStamp(row.lastTicks, upTicks, observation.atMs);
      return count > 0 ? { reason: row.reason, sender: `${row.sender ?? ''}`, count, latestMs } : [];
    });
    const next = {
      refused: rows ? refused : old.refused,
      counts: rows ? Object.fromEntries(rows.map((row) => [keyOf(row), row.refused])) : old.counts,
      digest: conflicts ? digest : old.digest,
    };
    return { news: { refusals, conflicts }, cursor: next.refused === 0 && next.digest === 0 ? undefined : next };
  }

  /** Undefined if the table has changed meanwhile. */
  async #viewOf(target: SnmpTarget, digest: number): Promise<ConflictView | undefined> {
    const known = digest === 0 ? { digest, holders: [] } : this.#views.get(digest);
    if (known) return known;
    const rows = await readConflicts(target);
    if ((await getValues(target, { digest: meshwardenDuplicateDigest })).digest !== digest) return undefined;
    const holders = rows.map(({ address, identifier, name, originator, neighbor }) => {
      return { address: `${address}`, identifier, name, originator: `${originator}`, neighbor: neighbor?.toString() };
    });
    this.#views.set(digest, { digest, holders });
    for (const oldest of [...this.#views.keys()].slice(0, -MOST_VIEWS)) this.#views.delete(oldest);
    return { digest, holders };
  }
}
