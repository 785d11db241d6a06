import type { Field } from '../../core/config.ts';
import * as field from '../../core/config-fields.ts';
import { formatDuration } from '../../core/duration.ts';
import { DAY_MS } from '../store/history/tiers.ts';

/** docs/storage.md says what each tier holds. */
export interface Retention {
  readonly packedMs: number;
  readonly detailMs: number;
  readonly hourlyMs: number;
  readonly dailyMs: number;
  /** Neighbor states, outages, restarts and changes of parameters. */
  readonly eventsMs: number;
}

export interface HistorySettings {
  readonly retention: Retention;
}

/** The defaults, but nothing for longer than `longestMs`, and the summaries by day for just that long. */
export function retentionUpTo(longestMs: number): Retention {
  const days = (count: number): number => Math.min(count * DAY_MS, longestMs);
  return { packedMs: days(2), detailMs: days(14), hourlyMs: days(90), dailyMs: longestMs, eventsMs: days(400) };
}

export const HISTORY_DEFAULTS: HistorySettings = { retention: retentionUpTo(3650 * DAY_MS) };

const FINEST_FIRST = ['packed', 'detail', 'hourly', 'daily'] as const;

const duration = field.duration({ minMs: DAY_MS, maxMs: 36_500 * DAY_MS });
const tier = field.optional(duration);

/** A coarser tier is never kept for less time than a finer one. Those that are left out give way. */
const byTier: Field<Retention> = field.refine(
  field.group({ packed: tier, detail: tier, hourly: tier, daily: tier, events: tier }),
  (given, node) => {
    const retention = { ...HISTORY_DEFAULTS.retention };
    let finerMs = 0;
    for (const [index, name] of FINEST_FIRST.entries()) {
      const coarserMs = Math.min(...FINEST_FIRST.slice(index).map((other) => given[other] ?? Infinity));
      const ms = given[name] ?? Math.max(finerMs, Math.min(retention[`${name}Ms`], coarserMs));
      if (ms < finerMs)
        node.fail(`keeps ${name} for less than a finer tier; give it ${formatDuration(finerMs)} or more`);
      retention[`${name}Ms`] = ms;
      finerMs = ms;
    }
    return { ...retention, eventsMs: given.events ?? retention.eventsMs };
  },
);

const retention: Field<Retention> = (node) =>
  node.isAbsent || node.isGroup ? byTier(node) : retentionUpTo(duration(node));

/** The keys of the NMS's file that are about history. */
export const HISTORY_FIELDS = { retention };
