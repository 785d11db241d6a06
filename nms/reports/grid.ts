/** Reads history for any range, from whichever tiers still have it. */
import type { Measure, Rate } from '../http/api.ts';
import { iso } from '../http/time.ts';
import { bitOf, countBefore, piecesOf } from '../store/history/batch.ts';
import { Digest, digestBatch } from '../store/history/digest.ts';
import { DIGEST_STEPS_MS } from '../store/history/digests.ts';
import { ceilTo, DETAIL_STEP_MS, floorTo, MINUTE_MS, type Span, TIERS } from '../store/history/tiers.ts';
import type { Tally } from '../store/history/totals.ts';
import type { Store } from '../store/store.ts';

/** A span in equal slots. */
export interface Grid extends Span {
  readonly slotMs: number;
  readonly slots: number;
  /** That of the tier to read. It divides both the start and the slots. */
  readonly stepMs: number;
}

/** About `bins` bins over the range, each of `slotsPerBin` slots. */
export function gridOf({ horizons }: Store, range: Span, bins: number, slotsPerBin = 1): Grid {
  const wantedMs = Math.max(1, range.toMs - range.fromMs) / (bins * slotsPerBin);
  const fittingMs = TIERS.findLast((tier) => tier.stepMs <= wantedMs)?.stepMs ?? 1;
  const stepMs = Math.max(fittingMs, horizons.stepAt(range.fromMs));
  const slotMs = stepMs === 1 ? Math.ceil(wantedMs) : Math.max(1, Math.round(wantedMs / stepMs)) * stepMs;
  const fromMs = floorTo(range.fromMs, stepMs);
  const slots = slotsPerBin * Math.max(1, Math.ceil((range.toMs - fromMs) / (slotMs * slotsPerBin)));
  return { fromMs, toMs: fromMs + slots * slotMs, slotMs, slots, stepMs };
}

/** Moves each end outwards to the nearest time at which history is still cut. */
export function widen({ horizons }: Store, { fromMs, toMs }: Span, leastStepMs = 1): Span {
  const stepAt = (timeMs: number): number => Math.max(leastStepMs, horizons.stepAt(timeMs));
  return { fromMs: floorTo(fromMs, stepAt(fromMs)), toMs: ceilTo(toMs, stepAt(toMs)) };
}

/** One for each slot. */
export function talliesOn(store: Store, routerId: number, measure: Measure, grid: Grid): Tally[] {
  const { fromMs, slotMs, slots } = grid;
  if (grid.stepMs >= DETAIL_STEP_MS) {
    const edgesMs = Array.from({ length: slots + 1 }, (_, slot) => fromMs + slot * slotMs);
    return store.totals.between(routerId, measure, edgesMs);
  }
  const tallies = Array.from({ length: slots }, () => ({ count: 0, observedMs: 0 }));
  const add = (timeMs: number, count: number, observedMs: number): void => {
    const tally = tallies[Math.floor((timeMs - fromMs) / slotMs)];
    if (!tally) return;
    tally.count += count;
    tally.observedMs += observedMs;
  };
  const pieces = (span: Span): Iterable<Span> => piecesOf(overlapOf(span, grid), slotMs, fromMs);
  for (const { known, runs, spreads } of store.batches.read(routerId, grid, [measure], 'all')) {
    for (const span of known.filter(({ measures }) => measures & bitOf(measure))) {
      for (const piece of pieces(span)) add(piece.fromMs, 0, piece.toMs - piece.fromMs);
    }
    for (const { timesMs } of runs) for (const timeMs of timesMs) add(timeMs, 1, 0);
    for (const spread of spreads) {
      for (const piece of pieces(spread)) {
        add(piece.fromMs, countBefore(spread, piece.toMs) - countBefore(spread, piece.fromMs), 0);
      }
    }
  }
  return tallies;
}

/** One for each slot. */
export function digestsOn(store: Store, routerId: number, measures: readonly Measure[], grid: Grid): Digest[] {
  const digests = Array.from({ length: grid.slots }, () => new Digest());
  const digestAt = (timeMs: number): Digest | undefined => digests[Math.floor((timeMs - grid.fromMs) / grid.slotMs)];
  const isPacked = grid.stepMs < DETAIL_STEP_MS;
  if (!isPacked) store.digests.read(routerId, grid.stepMs, grid, measures, digestAt);
  for (const batch of store.batches.read(routerId, grid, measures, isPacked ? 'all' : 'fresh')) {
    digestBatch(batch, digestAt);
  }
  return digests;
}

/** Of a span that `widen` gave: the longest buckets that fit in it, shorter ones beside them, and events at the ends. */
export function digestOf(store: Store, routerId: number, measures: readonly Measure[], span: Span): Digest {
  const digest = new Digest();
  const addEvents = (part: Span, which: 'all' | 'fresh'): void => {
    const digestAt = (timeMs: number): Digest | undefined =>
      timeMs >= part.fromMs && timeMs < part.toMs ? digest : undefined;
    for (const batch of store.batches.read(routerId, part, measures, which)) digestBatch(batch, digestAt);
  };
  const cover = (part: Span, level: number): void => {
    if (part.fromMs >= part.toMs) return;
    const stepMs = DIGEST_STEPS_MS[level];
    if (stepMs === undefined) {
      addEvents(part, 'all');
      return;
    }
    const middle = { fromMs: ceilTo(part.fromMs, stepMs), toMs: floorTo(part.toMs, stepMs) };
    if (middle.fromMs >= middle.toMs) {
      cover(part, level - 1);
      return;
    }
    store.digests.read(routerId, stepMs, middle, measures, () => digest);
    addEvents(middle, 'fresh');
    cover({ fromMs: part.fromMs, toMs: middle.fromMs }, level - 1);
    cover({ fromMs: middle.toMs, toMs: part.toMs }, level - 1);
  };
  cover({ ...span, fromMs: Math.max(span.fromMs, store.horizons.get('daily')) }, DIGEST_STEPS_MS.length - 1);
  return digest;
}

/** It may be empty, or inside out. */
export function overlapOf(a: Span, b: Span): Span {
  return { fromMs: Math.max(a.fromMs, b.fromMs), toMs: Math.min(a.toMs, b.toMs) };
}

export function sumOf(tallies: readonly Tally[]): Tally {
  return tallies.reduce((a, b) => ({ count: a.count + b.count, observedMs: a.observedMs + b.observedMs }), {
    count: 0,
    observedMs: 0,
  });
}

/** Events in a gap are those of subjects whose records were not lost. */
export function rateOf({ count, observedMs }: Tally): Rate {
  if (observedMs <= 0) return { count: count || null, observedMs: 0, perMinute: null };
  return { count, observedMs, perMinute: Number(((count * MINUTE_MS) / observedMs).toPrecision(6)) };
}

export function presentSpan({ fromMs, toMs }: Span): { from: string; to: string } {
  return { from: iso(fromMs), to: iso(toMs) };
}

/** The span of the `index`th group of `slotsPerBin` slots. */
export function binSpan({ fromMs, slotMs }: Grid, index: number, slotsPerBin = 1): Span {
  return { fromMs: fromMs + index * slotsPerBin * slotMs, toMs: fromMs + (index + 1) * slotsPerBin * slotMs };
}
