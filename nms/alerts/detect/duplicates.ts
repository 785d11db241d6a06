/**
 * `duplicate-address`: one alert for the routers that share addresses. To the inventory, two with one originator address
 * are one router, so they are named from what they declare to the mesh, which any router can pass on.
 */
import { createHash } from 'node:crypto';
import { Address } from '../../../core/address.ts';
import { append } from '../../../core/maps.ts';
import type { Evidence } from '../../http/api.ts';
import type { AlertRecord, Finding } from '../../store/alerts/alerts.ts';
import type { HolderRecord } from '../../store/alerts/troubles.ts';
import type { RouterRecord } from '../../store/mesh/routers.ts';
import { listOf } from '../wording.ts';
import type { Consequences } from './consequences.ts';
import type { Tools } from './tools.ts';

const KIND = 'duplicate-address';

/** More sets of routers than this have one cause, such as two meshes that were joined. */
const MOST_ALERTS = 5;
/** When one of the two restarts, the routers take some seconds to find the conflict again. */
const HOLD_MS = 30_000;
/** How long the word of a router that has fallen silent counts, if no other can confirm or deny it. */
const LONGEST_WORD_MS = 3_600_000;
/** So many routers are asked at a time whether a conflict lasts. */
const WITNESSES = 3;

interface Conflict {
  readonly addresses: string[];
  /** Of the first address. */
  readonly holders: readonly HolderRecord[];
  readonly reporter: RouterRecord;
  readonly sinceMs: number;
}

export class DuplicateDetector {
  readonly #tools: Tools;
  readonly #consequences: Consequences;
  /** By alert: since when no router has told of its conflict. */
  #missedMs = new Map<number, number>();

  constructor(tools: Tools, consequences: Consequences) {
    this.#tools = tools;
    this.#consequences = consequences;
  }

  review(): void {
    const { store, book, clock, settings, maintenance } = this.#tools;
    const nowMs = clock.wallTime();
    const open = new Set(store.alerts.allOpen(KIND));
    const conflicts = this.#conflicts();
    const isCrowd = conflicts.length > MOST_ALERTS;
    for (const group of isCrowd ? [conflicts] : conflicts.map((conflict) => [conflict])) {
      const finding = this.#findingOf(group);
      const subjects = group.flatMap(({ addresses }) => addresses.map(subjectOf));
      const isSame = ({ subjectId }: AlertRecord): boolean => subjects.includes(subjectId);
      const alerts = [...open].filter(isSame);
      const { routerIds } = finding;
      if (alerts.length === 0) {
        if (routerIds.length > 0 && routerIds.every((id) => maintenance.covers(id, nowMs))) continue;
        alerts.push(
          ...store.alerts
            .clearedSince(KIND, nowMs - settings.flap.halfLifeMs)
            .filter(isSame)
            .slice(0, 1),
        );
      }
      for (const alert of alerts) open.delete(alert);
      const sinceMs = Math.min(finding.sinceMs, ...alerts.map((alert) => alert.sinceMs));
      const cause = {
        finding: { ...finding, sinceMs, latestMs: sinceMs },
        culpritIds: [...routerIds, ...this.#formerSelves(group, sinceMs)],
        misleadsRoutes: true,
      };
      this.#consequences.absorb(cause, (whole) => book.record(whole, alerts));
    }
    this.#missedMs = new Map([...open].map(({ id }) => [id, this.#missedMs.get(id) ?? clock.now()]));
    for (const alert of open) {
      if (clock.now() - (this.#missedMs.get(alert.id) ?? 0) >= HOLD_MS)
        book.clear(alert, { summary: inThePast(alert) });
    }
  }

  /** One for each view that a router still holds, newest first. */
  #views(): { digest: number; reporter: RouterRecord; atMs: number }[] {
    const { store, clock, pollSoon } = this.#tools;
    const reports = store.troubles.conflictReports();
    if (reports.length > 0 && reports.every(({ digest }) => digest === 0)) store.troubles.forgetConflicts();
    // Once one router tells of a change, what the others said before needs to be said again.
    const outdatedMs = Math.max(reports[0]?.atMs ?? 0, clock.wallTime() - LONGEST_WORD_MS);
    const byDigest = new Map<number, { digest: number; reporter: RouterRecord; atMs: number }[]>();
    for (const { routerId, digest, atMs } of reports) {
      const reporter = digest === 0 ? undefined : store.routers.byId(routerId);
      if (reporter) append(byDigest, digest, { digest, reporter, atMs });
    }
    return [...byDigest.values()].flatMap((holding) => {
      const fresh = holding.findLast(({ reporter }) => Math.ceil(reporter.lastPollMs ?? 0) >= outdatedMs);
      const doubted = fresh ? [] : holding.filter(({ reporter }) => reporter.state === 'up');
      for (const { reporter } of doubted.slice(0, WITNESSES)) pollSoon(reporter.id);
      return fresh ?? [];
    });
  }

  /** One for each set of routers. */
  #conflicts(): Conflict[] {
    const { store } = this.#tools;
    const byAddress = new Map<string, Conflict>();
    for (const { digest, reporter, atMs } of this.#views()) {
      const view = new Map<string, HolderRecord[]>();
      for (const one of store.troubles.holdersIn(digest))
        view.set(one.address, [...(view.get(one.address) ?? []), one]);
      for (const [address, holders] of view) {
        if (holders.length <= (byAddress.get(address)?.holders.length ?? 1)) continue;
        byAddress.set(address, { addresses: [address], holders, reporter, sinceMs: atMs });
      }
    }
    const byHolders = new Map<string, Conflict>();
    for (const address of [...byAddress.keys()].sort((a, b) => Address.compare(Address.parse(a), Address.parse(b)))) {
      const conflict = byAddress.get(address) as Conflict;
      const key = `${conflict.holders.map(({ identifier }) => identifier)}`;
      if (!byHolders.get(key)?.addresses.push(address)) byHolders.set(key, conflict);
    }
    return [...byHolders.values()];
  }

  /** A router that has just taken another's originator address leaves its own record behind, silent, beside its neighbor. */
  #formerSelves(conflicts: readonly Conflict[], sinceMs: number): number[] {
    const { store } = this.#tools;
    const twins = conflicts.flatMap(({ holders }) =>
      holders.filter((one) => holders.some((other) => other !== one && other.originator === one.originator)),
    );
    const nearIds = new Set(twins.flatMap(({ neighbor }) => this.#routerAt(neighbor)?.id ?? []));
    const onsetMs = this.#consequences.onsetMs(sinceMs);
    return (nearIds.size > 0 ? store.links.all() : [])
      .flatMap(({ aId, bId }) => [...(nearIds.has(aId) ? [bId] : []), ...(nearIds.has(bId) ? [aId] : [])])
      .filter((id) => {
        const router = store.routers.byId(id);
        return router?.state === 'unreachable' && (router.lastPollMs ?? 0) >= onsetMs;
      });
  }

  #findingOf(conflicts: readonly Conflict[]): Finding {
    const { addresses, holders, reporter, sinceMs } = conflicts[0] as Conflict;
    const parties = holders
      .map((holder) => this.#describe(holder, holders))
      .sort((a, b) => (a.label < b.label ? -1 : 1));
    const routers = conflicts
      .flatMap((one) => one.holders)
      .flatMap(({ originator }) => this.#routerAt(originator) ?? []);
    const count = conflicts.reduce((sum, one) => sum + one.addresses.length, 0);
    const crowd = `In all, ${count} addresses are in conflict, as when two meshes are joined.`;
    const who = `${listOf(parties.map(({ label }) => label))} ${parties.length > 2 ? 'all' : 'both'}`;
    return {
      kind: KIND,
      subjectId: subjectOf(addresses[0] as string),
      routerIds: [...new Set(routers.map(({ id }) => id))],
      sinceMs,
      latestMs: sinceMs,
      occurrences: 1,
      summary: `${who} use ${listOf(addresses)}.${conflicts.length > 1 ? ` ${crowd}` : ''}`,
      evidence: [
        ...parties.flatMap(({ evidence }) => evidence ?? []),
        { view: 'extensions', label: `Conflicts, as ${reporter.name} sees them`, router: reporter.address },
      ],
    };
  }

  /** "roof-7 (next to school)". Clones have one name too, and then their identifiers are added. */
  #describe(holder: HolderRecord, all: readonly HolderRecord[]): { label: string; evidence: Evidence | undefined } {
    const nameOf = (one: HolderRecord): string => {
      const router = this.#routerAt(one.originator);
      const isItsOwn =
        router && !all.some((other) => other !== one && this.#routerAt(other.originator)?.id === router.id);
      return isItsOwn && router.name !== router.address ? router.name : one.name || one.originator;
    };
    const [router, neighbor] = [holder.originator, holder.neighbor].map((address) => this.#routerAt(address));
    const name = nameOf(holder);
    const marks = [
      ...(holder.neighbor ? [`next to ${neighbor?.name ?? holder.neighbor}`] : []),
      ...(all.some((other) => other !== holder && nameOf(other) === name)
        ? [`id ${holder.identifier.slice(0, 8)}`]
        : []),
    ];
    const label = marks.length > 0 ? `${name} (${marks.join(', ')})` : name;
    const place = neighbor ? ({ view: 'link', peer: neighbor.address } as const) : ({ view: 'router' } as const);
    return { label, evidence: router && { ...place, label, router: router.address } };
  }

  #routerAt(address: string | undefined): RouterRecord | undefined {
    return address === undefined ? undefined : this.#tools.store.routers.byAddress(Address.parse(address));
  }
}

function subjectOf(address: string): number {
  return createHash('sha256').update(address).digest().readUIntBE(0, 6);
}

/** Only its first sentence. */
function inThePast({ summary }: AlertRecord): string {
  return summary.replace(/^(.* (?:both|all)) use (.*?)\.(?: .*)?$/s, '$1 used $2.');
}
