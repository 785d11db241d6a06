import type { Context } from '../context.ts';
import type { LinkTracker } from './link-tracker.ts';
import { HANDOVER_MS } from './withdrawals.ts';

/** Records when an unmanaged router leaves the mesh, and when it is back. It is there while it has a link. */
export class Presence {
  readonly #context: Context;
  /** Since when each has had no link, until a survey confirms it. */
  readonly #missing = new Map<number, number>();

  constructor(context: Context, links: LinkTracker) {
    this.#context = context;
    links.changed.on(({ aId, bId, sinceMs }) => {
      for (const id of [aId, bId]) this.#check(id, sinceMs);
    });
  }

  /** Takes up the doubts that the NMS had when it stopped. */
  start(): void {
    const links = this.#context.store.links.all().filter(({ state }) => state === 'down');
    for (const { aId, bId, sinceMs } of links.sort((a, b) => b.sinceMs - a.sinceMs)) {
      for (const id of [aId, bId]) this.#check(id, sinceMs);
    }
  }

  /** When a further survey would settle a doubt. */
  get verdictMs(): number {
    let dueMs = Infinity;
    for (const sinceMs of this.#missing.values()) dueMs = Math.min(dueMs, sinceMs + HANDOVER_MS);
    return dueMs;
  }

  /** Only after a survey: while the NMS itself is cut off, nobody has left. */
  judge(nowMs: number): void {
    const { store, events } = this.#context;
    for (const [id, sinceMs] of this.#missing) {
      if (nowMs - sinceMs < HANDOVER_MS) continue;
      this.#missing.delete(id);
      const router = store.routers.byId(id);
      if (router?.state !== 'unmanaged' || store.links.hasLinkUp(id)) continue;
      store.routers.setGone(id, sinceMs);
      store.states.addForRouter(id, sinceMs, 'gone');
      events.presence.emit(router, false, sinceMs);
    }
  }

  #check(id: number, atMs: number): void {
    const { store, events } = this.#context;
    const router = store.routers.byId(id);
    if (router?.state !== 'unmanaged') return;
    if (!store.links.hasLinkUp(id)) {
      if (router.goneMs === null && !this.#missing.has(id)) this.#missing.set(id, atMs);
      return;
    }
    this.#missing.delete(id);
    if (router.goneMs === null) return;
    const backMs = Math.max(atMs, router.goneMs);
    store.routers.setGone(id, null);
    store.states.addForRouter(id, backMs, 'unmanaged');
    events.presence.emit(router, true, backMs);
  }
}
