/**
 * Tells a link that is gone from one that is only no longer advertised, where neither end has an agent.
 *
 * Whichever MPRs are chosen, TCs advertise the shortest paths (RFC 7181 §18.5). So while a link works, its far end is
 * never further away than its near end plus the link. If it is much further, or out of reach, the link is gone.
 */
import type { Context } from '../context.ts';
import type { LinkRecord } from '../store/mesh/links.ts';
import type { Advertisement } from '../store/mesh/sightings.ts';
import type { Findings } from './discovery.ts';
import type { LinkTracker } from './link-tracker.ts';

/** An old MPR may fall silent a HELLO and a TC before the new one speaks. Evidence must outlast that. */
export const HANDOVER_MS = 8000;

/** The neighbors of a dead router give it up one by one, after up to 20 s with olsrd2. */
const LONGEST_FADE_MS = 30_000;

/** Leaves room for a metric that has got worse since it was last advertised. */
const DETOUR_FACTOR = 2;

interface Suspicion extends Advertisement {
  readonly surveyorId: number;
  readonly earliestMs: number;
  readonly latestMs: number;
  /** Since when every survey has shown the link to be gone. */
  evidentMs?: number;
}

export class Withdrawals {
  readonly #context: Context;
  /** By link. */
  readonly #suspicions = new Map<number, Suspicion>();

  constructor(context: Context, links: LinkTracker) {
    this.#context = context;
    links.changed.on((link) => {
      if (link.state !== 'up' || !this.#lacksAgents(link)) return;
      this.#suspicions.delete(link.id);
      context.store.outages.setOver(link.id, link.sinceMs);
    });
  }

  /** When a further survey would settle a suspicion. */
  verdictMs(surveyorId: number): number {
    let dueMs = Infinity;
    for (const suspicion of this.#suspicions.values()) {
      if (suspicion.surveyorId === surveyorId) dueMs = Math.min(dueMs, (suspicion.evidentMs ?? Infinity) + HANDOVER_MS);
    }
    return dueMs;
  }

  /** For a router that surveys no longer, so that nothing could settle its suspicions. */
  forget(surveyorId: number): void {
    for (const [linkId, suspicion] of this.#suspicions) {
      if (suspicion.surveyorId === surveyorId) this.#suspicions.delete(linkId);
    }
  }

  judge(surveyorId: number, { distances, withdrawn }: Findings, earliestMs: number, nowMs: number): void {
    const { store, settings } = this.#context;
    for (const advertisement of withdrawn) {
      const link = store.links.between(advertisement.fromId, advertisement.toId);
      if (link?.state !== 'down' || !this.#lacksAgents(link)) continue;
      this.#suspicions.set(link.id, { ...advertisement, surveyorId, earliestMs, latestMs: nowMs });
    }
    for (const [linkId, suspicion] of this.#suspicions) {
      const stale = nowMs - suspicion.latestMs > LONGEST_FADE_MS + settings.pollIntervalMs;
      if (suspicion.surveyorId !== surveyorId) continue;
      const evident = isGone(suspicion, distances) && (!stale || suspicion.evidentMs !== undefined);
      suspicion.evidentMs = evident ? (suspicion.evidentMs ?? nowMs) : undefined;
      const proven = suspicion.evidentMs !== undefined && nowMs - suspicion.evidentMs >= HANDOVER_MS;
      if (proven) this.#record(linkId, suspicion);
      if (proven || (stale && !evident)) this.#suspicions.delete(linkId);
    }
  }

  #record(linkId: number, { earliestMs, latestMs }: Suspicion): void {
    const { store, events } = this.#context;
    const link = store.links.byId(linkId);
    if (link?.state !== 'down' || !this.#lacksAgents(link)) return;
    if (store.outages.between(linkId, latestMs, latestMs).some(({ overByMs }) => overByMs === null)) return;
    const lostMs = Math.ceil((earliestMs + latestMs) / 2);
    store.outages.add(undefined, linkId, { lostMs, earliestMs, latestMs, overByMs: null, cause: 'withdrawn' });
    events.outages.emit(link, 1);
  }

  #lacksAgents({ aId, bId }: LinkRecord): boolean {
    return [aId, bId].every((id) => this.#context.store.routers.byId(id)?.lastPollMs === null);
  }
}

/** Of a link with both ends out of reach, nothing is known. */
function isGone({ fromId, toId, metric }: Advertisement, distances: Findings['distances']): boolean {
  const [near, far] = [distances.get(fromId), distances.get(toId)];
  if (near === undefined || far === undefined) return near !== far;
  return metric !== null && far - near >= DETOUR_FACTOR * metric;
}
