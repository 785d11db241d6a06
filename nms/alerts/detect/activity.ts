/** The last minutes of the routers' logs, as counts in short slots, and the upsets that would explain them. */
import type { Address } from '../../../core/address.ts';
import type { EventLog, TimedEvent } from '../../collect/observation.ts';
import type { Measure } from '../../http/api/reports.ts';
import { SLOTS_PER_BIN } from '../../reports/frequency-change.ts';
import { SlotCounts } from './slot-counts.ts';

export const SLOT_MS = 60_000 / SLOTS_PER_BIN;
export const SLOTS_KEPT = 20 * SLOTS_PER_BIN;

/** A router's log may name any number of addresses. */
const MOST_SERIES = 200;

/** An upset has effects until the TCs from before it have expired, and the other end may notice it a little sooner. */
const SLOTS_AFTER_UPSET = 4;
const SLOTS_BEFORE_UPSET = 2;

/** Each explains those after it. `change` is a link that came or went, a restart, or a new parameter. */
export const UPSETS = ['change', 'neighbor-link', 'two-hop-via'] as const;
export type Upset = (typeof UPSETS)[number];

export interface Series {
  readonly measure: Measure;
  /** The neighbor or 2-hop neighbor that switches. */
  readonly subject: Address | undefined;
  readonly counts: SlotCounts;
}

export interface Recent {
  /** The log is whole, and the parameters the same, from this slot on. */
  steadySlot: number;
  throughMs: number;
  readonly series: Map<string, Series>;
  /** By slot: the first place in UPSETS of what happened in it. */
  readonly upsets: Map<number, number>;
}

export function slotOf(timeMs: number): number {
  return Math.floor(timeMs / SLOT_MS);
}

export class Activity {
  readonly routers = new Map<number, Recent>();

  addLog(routerId: number, log: EventLog): void {
    const recent = this.#recentOf(routerId);
    if (log.fromMs > recent.throughMs + SLOT_MS) recent.steadySlot = slotOf(log.fromMs) + 1;
    for (const { toMs } of log.gaps) recent.steadySlot = Math.max(recent.steadySlot, slotOf(toMs) + 1);
    // A poll that could not be stored is made again.
    const fromMs = Math.max(recent.throughMs, log.toMs - SLOTS_KEPT * SLOT_MS);
    for (const event of log.events) if (event.atMs > fromMs) this.#add(routerId, recent, event);
    recent.throughMs = Math.max(recent.throughMs, log.toMs);
  }

  addUpset(routerId: number, atMs: number, upset: Upset = 'change'): void {
    const { upsets } = this.#recentOf(routerId);
    upsets.set(slotOf(atMs), Math.min(upsets.get(slotOf(atMs)) ?? Infinity, UPSETS.indexOf(upset)));
  }

  /** What the router did before is no measure of what it does now. */
  restart(routerId: number, atMs: number): void {
    const recent = this.#recentOf(routerId);
    recent.steadySlot = Math.max(recent.steadySlot, slotOf(atMs) + 1);
    this.addUpset(routerId, atMs);
  }

  /** The slots in which these routers' upsets, up to `last` in UPSETS, have effects. */
  explainedSlots(routerIds: Iterable<number>, last: Upset): Set<number> {
    const slots = new Set<number>();
    for (const id of routerIds) {
      for (const [slot, rank] of this.routers.get(id)?.upsets ?? []) {
        if (rank > UPSETS.indexOf(last)) continue;
        for (let near = slot - SLOTS_BEFORE_UPSET; near <= slot + SLOTS_AFTER_UPSET; near++) slots.add(near);
      }
    }
    return slots;
  }

  forgetBefore(firstSlot: number): void {
    for (const { series, upsets } of this.routers.values()) {
      for (const slot of upsets.keys()) if (slot < firstSlot) upsets.delete(slot);
      for (const [key, { counts }] of series) {
        counts.forgetBefore(firstSlot);
        if (counts.isEmpty) series.delete(key);
      }
    }
  }

  #add(routerId: number, recent: Recent, event: TimedEvent): void {
    const count = (measure: Measure, subject?: Address): void => {
      const key = subject ? `${measure} ${subject}` : measure;
      if (!recent.series.has(key) && (!subject || recent.series.size < MOST_SERIES)) {
        recent.series.set(key, { measure, subject, counts: new SlotCounts() });
      }
      recent.series.get(key)?.counts.add(slotOf(event.atMs));
    };
    switch (event.kind) {
      case 'hello':
      case 'tc':
        if (event.triggered) count(`triggered-${event.kind}s`);
        break;
      case 'neighbor':
        count('neighbor-changes');
        if (event.state === 'symmetric' || event.previous === 'symmetric') this.addUpset(routerId, event.atMs);
        break;
      case 'neighborLink':
        count('neighbor-link', event.neighbor);
        this.addUpset(routerId, event.atMs, 'neighbor-link');
        break;
      case 'twoHopVia':
        count('two-hop-via', event.address);
        this.addUpset(routerId, event.atMs, 'two-hop-via');
        break;
      case 'mprs':
        count('mpr-recalculations');
        break;
      case 'routes':
        count('route-recalculations');
        break;
      case 'parameter':
        this.restart(routerId, event.atMs);
    }
  }

  #recentOf(routerId: number): Recent {
    const recent = this.routers.get(routerId) ?? { steadySlot: 0, throughMs: 0, series: new Map(), upsets: new Map() };
    this.routers.set(routerId, recent);
    return recent;
  }
}
