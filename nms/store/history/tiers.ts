import type { Database } from '../database.ts';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Finest first. A tier's buckets are `stepMs` long and aligned to the Unix epoch. */
export const TIERS = [
  { name: 'packed', stepMs: 1 },
  { name: 'detail', stepMs: 5 * MINUTE_MS },
  { name: 'hourly', stepMs: HOUR_MS },
  { name: 'daily', stepMs: DAY_MS },
] as const;

export type TierName = (typeof TIERS)[number]['name'];

export const DETAIL_STEP_MS = TIERS[1].stepMs;

/** From `fromMs` up to, but not including, `toMs`. */
export interface Span {
  readonly fromMs: number;
  readonly toMs: number;
}

export function floorTo(timeMs: number, stepMs: number): number {
  return Math.floor(timeMs / stepMs) * stepMs;
}

export function ceilTo(timeMs: number, stepMs: number): number {
  return Math.ceil(timeMs / stepMs) * stepMs;
}

/**
 * A tier's own name: it is complete from this time on. `… thinned`: up to this time, its rows have been joined into the
 * next tier's. `events`: outages are complete from this time on. `link days`: link_days is complete up to this time.
 */
export type HorizonName = TierName | `${TierName} thinned` | 'events' | 'link days';

/** Reports go by these and not by the settings, since a longer retention brings nothing back. */
export class HorizonRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  get(name: HorizonName): number {
    return this.#db.get<{ ms: number }>('SELECT at_ms AS ms FROM horizons WHERE name = ?', name)?.ms ?? 0;
  }

  set(name: HorizonName, atMs: number): void {
    this.#db.run('REPLACE INTO horizons (name, at_ms) VALUES (?, ?)', name, atMs);
  }

  /** The finest step in which history is still kept from `timeMs` on. */
  stepAt(timeMs: number): number {
    return TIERS.find(({ name }) => this.get(name) <= Math.max(0, timeMs))?.stepMs ?? DAY_MS;
  }
}
