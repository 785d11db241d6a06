/** The share of the observed time that each link and router was up. */
import { WATCH_SLACK_MS } from '../history/watch.ts';
import type { Availability } from '../http/api.ts';
import type { Downtime, DowntimeRow } from '../store/history/link-days.ts';
import { ceilTo, DAY_MS, DETAIL_STEP_MS, floorTo, type Span } from '../store/history/tiers.ts';
import type { Store } from '../store/store.ts';
import { overlapOf, widen } from './grid.ts';

export interface LinkFigures extends Availability {
  readonly aId: number;
  readonly bId: number;
}

export type Order = 'availability' | 'outages';

/** A range this long begins at midnight, which spares reading that day's outages. */
const WHOLE_DAYS_FROM_MS = 5 * DAY_MS;

/** The part of the range that is past, and whose outages are still kept. */
export function pastOf({ horizons }: Store, range: Span, nowMs: number): Span {
  const toMs = Math.min(range.toMs, nowMs);
  const fromMs = toMs - range.fromMs >= WHOLE_DAYS_FROM_MS ? floorTo(range.fromMs, DAY_MS) : range.fromMs;
  return { fromMs: Math.min(toMs, Math.max(fromMs, horizons.get('events'))), toMs };
}

/** A link is observed while either end records, or while the NMS watches. One that was never seen is left out. */
export function linkFigures(store: Store, span: Span, nowMs: number): LinkFigures[] {
  const downtimes = linkDowntimes(store, span);
  const watchedMs = watchedIn(store, span, nowMs);
  const recordedMs = recordedIn(store, span, watchedMs);
  const unadvertised = store.linkDays.unadvertised(span);
  const figures: LinkFigures[] = [];
  for (const { id, aId, bId, foundMs, endedMs } of store.linkDays.lives()) {
    const life = overlapOf(span, { fromMs: foundMs, toMs: endedMs ?? Infinity });
    if (life.fromMs >= life.toMs) continue;
    let [livedMs, seenMs] = [life.toMs - life.fromMs, watchedMs(life)];
    for (const pause of unadvertised.get(id) ?? []) {
      const part = overlapOf(life, pause);
      livedMs -= Math.max(0, part.toMs - part.fromMs);
      seenMs -= watchedMs(part);
    }
    if (livedMs <= 0) continue;
    const ends = Math.min(livedMs, Math.max(recordedMs(aId), recordedMs(bId)));
    const { availability, observedMs, outages, downMs } = availabilityOf(Math.max(ends, seenMs), downtimes.get(id));
    figures.push({ aId, bId, availability, observedMs, outages, downMs });
  }
  return figures;
}

/** By router. One is observed while the NMS watches: its own records cannot tell that it was cut off. */
export function routerFigures(store: Store, span: Span, nowMs: number): Map<number, Availability> {
  const downtimes = new Map<number, Downtime>();
  addTo(downtimes, store.watches.downtimes(span));
  const watchedMs = watchedIn(store, span, nowMs);
  return new Map(
    [...store.watches.foundTimes()]
      .filter(([, foundMs]) => foundMs < span.toMs)
      .map(([id, foundMs]) => [id, availabilityOf(watchedMs({ fromMs: foundMs, toMs: span.toMs }), downtimes.get(id))]),
  );
}

export function worstFirst(order: Order): (a: Availability, b: Availability) => number {
  return (a, b) => {
    const [byShare, byOutages] = [(a.availability ?? 2) - (b.availability ?? 2), b.outages - a.outages];
    return order === 'outages' ? byOutages || byShare : byShare || byOutages;
  };
}

export function availabilityOf(
  seenMs: number,
  { outages, downMs }: Downtime = { outages: 0, downMs: 0 },
): Availability {
  const observedMs = Math.max(seenMs, downMs);
  return { availability: observedMs > 0 ? 1 - downMs / observedMs : null, observedMs, outages, downMs };
}

function linkDowntimes({ linkDays, horizons }: Store, span: Span): Map<number, Downtime> {
  const downtimes = new Map<number, Downtime>();
  const days = {
    fromMs: ceilTo(span.fromMs, DAY_MS),
    toMs: Math.min(floorTo(span.toMs, DAY_MS), horizons.get('link days')),
  };
  if (days.fromMs >= days.toMs) {
    addTo(downtimes, linkDays.fromOutages(span));
    return downtimes;
  }
  addTo(downtimes, linkDays.totalsAt(days.toMs));
  addTo(downtimes, linkDays.totalsAt(days.fromMs), -1);
  addTo(downtimes, linkDays.fromOutages({ fromMs: span.fromMs, toMs: days.fromMs }));
  addTo(downtimes, linkDays.fromOutages({ fromMs: days.toMs, toMs: span.toMs }));
  return downtimes;
}

function addTo(downtimes: Map<number, Downtime>, rows: readonly DowntimeRow[], sign = 1): void {
  for (const [id, outages, downMs] of rows) {
    const sum = downtimes.get(id);
    downtimes.set(id, { outages: (sum?.outages ?? 0) + sign * outages, downMs: (sum?.downMs ?? 0) + sign * downMs });
  }
}

/** How long the NMS watched in a part of the span. */
function watchedIn({ watches }: Store, span: Span, nowMs: number): (part: Span) => number {
  const spans = watches.within(span);
  const lastMs = watches.latest()?.toMs ?? -Infinity;
  if (nowMs - lastMs < WATCH_SLACK_MS) spans.push(overlapOf(span, { fromMs: lastMs, toMs: nowMs }));
  return ({ fromMs, toMs }) =>
    spans.reduce((sum, watch) => sum + Math.max(0, Math.min(toMs, watch.toMs) - Math.max(fromMs, watch.fromMs)), 0);
}

/** How long a router's records cover the span at least. That matters only if the NMS missed some of it. */
function recordedIn(store: Store, span: Span, watchedMs: (part: Span) => number): (routerId: number) => number {
  const spanMs = span.toMs - span.fromMs;
  if (watchedMs(span) >= spanMs) return () => 0;
  const wider = widen(store, span, DETAIL_STEP_MS);
  const tallies = store.totals.ofAll(undefined, wider);
  return (id) => Math.max(0, (tallies.get(id)?.observedMs ?? 0) - (wider.toMs - wider.fromMs - spanMs));
}
