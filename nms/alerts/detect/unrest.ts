/**
 * Switching, storms and frequency changes. These follow from every link that drops, so they raise an alert only for what
 * no upset nearby explains, and routers near each other that show the same share one.
 */
import type { AlertKind, Evidence } from '../../http/api.ts';
import { SLOTS_PER_BIN } from '../../reports/frequency-change.ts';
import type { AlertRecord } from '../../store/alerts/alerts.ts';
import { Graph, groupByOverlap, otherEnd } from '../graph.ts';
import { Activity, type Recent, type Series, SLOT_MS, SLOTS_KEPT, slotOf } from './activity.ts';
import { RECENT_MINUTES, RULES, type Rule, type Symptom } from './symptoms.ts';
import type { Tools } from './tools.ts';

const MINUTE_MS = 60_000;
const QUIET_MS = 10 * MINUTE_MS;

const LEAST_LAG_MS = 20_000;

/** Worst first: a router in an alert of one kind is left out of the later ones. */
const KINDS: readonly AlertKind[] = ['link-switching', 'two-hop-switching', 'recalculation-storm', 'frequency-change'];

interface Sighting extends Symptom {
  readonly rule: Rule;
  readonly routerIds: readonly [number, ...number[]];
  readonly sinceMs: number;
  readonly evidence: Evidence;
}

export class UnrestDetector {
  readonly activity = new Activity();
  readonly #tools: Tools;
  #reviewedSlot = 0;
  /** These two last for one review. */
  #graph: Graph | undefined;
  readonly #explained = new Map<string, ReadonlySet<number>>();

  constructor(tools: Tools) {
    this.#tools = tools;
  }

  /** It does its work once a minute, however often it is called. */
  review(): void {
    const { clock, settings } = this.#tools;
    // By then the routers nearby have told of their upsets too, even if one poll failed.
    const lagMs = Math.max(LEAST_LAG_MS, settings.calmPollIntervalMs + settings.pollIntervalMs);
    const endSlot = slotOf(Math.floor((clock.wallTime() - lagMs) / MINUTE_MS) * MINUTE_MS);
    if (endSlot === this.#reviewedSlot) return;
    this.#reviewedSlot = endSlot;
    this.#graph = undefined;
    this.#explained.clear();
    this.activity.forgetBefore(endSlot - SLOTS_KEPT);

    const sightings: Sighting[] = [];
    for (const [id, recent] of this.activity.routers) {
      for (const series of recent.series.values()) {
        const sighting = this.#judge(id, recent, series, endSlot);
        if (sighting) sightings.push(sighting);
      }
    }
    const taken = new Set<number>();
    for (const kind of KINDS) {
      const own = sightings.filter(({ rule, routerIds }) => rule.kind === kind && !taken.has(routerIds[0]));
      for (const id of this.#record(kind, own)) taken.add(id);
    }
  }

  #judge(id: number, recent: Recent, { measure, subject, counts }: Series, endSlot: number): Sighting | undefined {
    const { store, settings, maintenance } = this.#tools;
    const rule = RULES[measure];
    const total = counts.sum(endSlot - RECENT_MINUTES * SLOTS_PER_BIN, endSlot);
    const router = rule && total > rule.calmUpTo(settings.alerts) ? store.routers.byId(id) : undefined;
    if (!rule || !router) return undefined;
    const peer = subject && store.routers.byAddress(subject);
    const symptom = rule.judge({
      router: router.name,
      subject: peer?.name ?? `${subject}`,
      options: settings.alerts,
      counts: counts.between(endSlot - SLOTS_KEPT, endSlot).map((count, n) => {
        const slot = endSlot - SLOTS_KEPT + n;
        return slot < recent.steadySlot || slot > slotOf(recent.throughMs) ? null : count;
      }),
      unexplained: (minutes) => {
        const explained = this.#explainedAround(id, rule);
        const isPlanned = (slot: number): boolean =>
          [id, peer?.id ?? id].some((one) => maintenance.covers(one, slot * SLOT_MS));
        return counts.sum(
          endSlot - minutes * SLOTS_PER_BIN,
          endSlot,
          (slot) => !explained.has(slot) && !isPlanned(slot),
        );
      },
    });
    if (!symptom) return undefined;
    const evidence: Evidence = {
      view: rule.kind === 'frequency-change' ? 'frequency-change' : 'stability',
      measure,
      label: subject ? `${router.name} to ${peer?.name ?? subject}` : router.name,
      router: router.address,
      peer: subject?.toString(),
    };
    const sinceMs = endSlot * SLOT_MS - symptom.minutes * MINUTE_MS;
    return { ...symptom, rule, routerIds: peer && peer.id !== id ? [id, peer.id] : [id], sinceMs, evidence };
  }

  /** Returns the routers that are now in an open alert of this kind. */
  #record(kind: AlertKind, sightings: readonly Sighting[]): number[] {
    const { store, book, clock } = this.#tools;
    const nowMs = clock.wallTime();
    const pieces: { keys: readonly number[]; alert?: AlertRecord; sighting?: Sighting }[] = [
      ...store.alerts.allOpen(kind).map((alert) => ({ alert, keys: book.routerIdsOf(alert) })),
      ...sightings.map((sighting) => ({ sighting, keys: this.#keysOf(sighting) })),
    ];
    // TCs carry a storm to every router.
    return groupByOverlap(pieces, ({ keys }) => (kind === 'recalculation-storm' ? [0] : keys)).flatMap((group) => {
      const alerts = group.flatMap(({ alert }) => alert ?? []);
      const listed = alerts.flatMap((alert) => book.routerIdsOf(alert));
      const seen = group.flatMap(({ sighting }) => sighting ?? []).toSorted((a, b) => b.weight - a.weight);
      const [worst] = seen;
      if (!worst) {
        for (const alert of alerts) if (nowMs - alert.latestMs >= QUIET_MS) book.clear(alert);
        return listed;
      }
      const routerIds = [...new Set([...listed, ...seen.flatMap((sighting) => sighting.routerIds)])];
      const others = new Set(seen.map((sighting) => sighting.routerIds[0])).size - 1;
      const also = others > 0 ? ` The like is seen at ${others} more router${others > 1 ? 's' : ''}.` : '';
      const account = { subjectId: 0, occurrences: 1, sinceMs: (alerts[0] ?? worst).sinceMs, latestMs: nowMs };
      const evidence = seen.map((sighting) => sighting.evidence);
      book.record({ ...account, kind, routerIds, evidence, summary: worst.sentence + also }, alerts);
      return routerIds;
    });
  }

  #keysOf({ rule, routerIds }: Sighting): number[] {
    return [...routerIds, ...this.#around(routerIds[0], rule.kind === 'link-switching' ? 0 : 1)];
  }

  #explainedAround(id: number, { hops, explainedBy }: Rule): ReadonlySet<number> {
    const key = `${hops === Infinity ? 0 : id} ${hops} ${explainedBy}`;
    const slots =
      this.#explained.get(key) ??
      this.activity.explainedSlots(
        hops === Infinity ? this.activity.routers.keys() : this.#around(id, hops),
        explainedBy,
      );
    this.#explained.set(key, slots);
    return slots;
  }

  /** The router, and those within `hops` of it. */
  #around(id: number, hops: number): Set<number> {
    this.#graph ??= new Graph(this.#tools.store);
    const reached = new Set([id]);
    for (let hop = 0; hop < hops; hop++) {
      for (const from of [...reached]) for (const link of this.#graph.linksOf(from)) reached.add(otherEnd(link, from));
    }
    return reached;
  }
}
