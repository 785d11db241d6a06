/** What a report's charts show, apart from how it is drawn. */
import type { Rate, Schedule } from '../../../nms/http/api.ts';
import type { Mark } from '../../history/annotations.ts';
import type { Span } from '../../history/timeline.ts';

export interface BarSeries {
  readonly label: string;
  /** One for each slot. Null is unknown. */
  readonly values: readonly (number | null)[];
  readonly look?: 'solid' | 'hatched';
}

export interface BarSpec {
  /** Whether the slots are times, or lengths of an interval. */
  readonly axis: 'time' | 'interval';
  readonly slots: readonly Span[];
  /** Stacked. With `isHeatMap`, each is a row whose cells are shaded by their share of the slot. */
  readonly series: readonly BarSeries[];
  readonly isHeatMap?: boolean;
  /** Charts above each other share their time axis if they leave the same room for labels. */
  readonly labelWidthPx?: number;
  /** The value axis reaches at least this far. */
  readonly leastTop?: number;
  readonly marks?: readonly Mark[];
  readonly gaps?: readonly Span[];
}

/** The slots of which nothing is known, joined where they touch. */
export function gapsOf(slots: readonly Span[], values: readonly unknown[]): Span[] {
  const gaps: Span[] = [];
  for (const slot of slots.filter((_, index) => values[index] === null)) {
    const last = gaps.at(-1);
    if (last?.toMs === slot.fromMs) gaps[gaps.length - 1] = { ...last, toMs: slot.toMs };
    else gaps.push(slot);
  }
  return gaps;
}

/** Per minute. One event in the first moment of a bin is no rate, so a bin counts as at least half observed. */
export function heightOf({ count, observedMs }: Rate, binMs: number): number | null {
  return observedMs > 0 ? ((count ?? 0) * 60_000) / Math.max(observedMs, binMs / 2) : null;
}

const BINS_MS = [5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400].map(
  (seconds) => seconds * 1000,
);
const DAY_MS = 86_400_000;

/** About `most` bins that begin at round times, so that bars hold still while time passes, and two reports line up. */
export function binsOver({ fromMs, toMs }: Span, most: number, leastMs = 0): Span & { bins: number } {
  const wantedMs = Math.max(leastMs, (toMs - fromMs) / most);
  const binMs = BINS_MS.find((round) => round >= wantedMs) ?? Math.ceil(wantedMs / DAY_MS) * DAY_MS;
  const first = Math.floor(fromMs / binMs);
  // A frequency change needs two to compare.
  const bins = Math.max(2, Math.ceil(toMs / binMs) - first);
  return { fromMs: first * binMs, toMs: (first + bins) * binMs, bins };
}

const MOST_BARS = 60;
/** An interval this many times longer than nearly all others is an outage's, and would squeeze them into one bar. */
const OUTLIER_FACTOR = 5;
const NEARLY_ALL = 0.99;

export interface Histogram {
  readonly slots: Span[];
  readonly periodic: number[];
  readonly triggered: number[];
  /** Messages whose interval lies beyond the last slot. */
  readonly beyond: number;
}

/** Figure 9.3: equal bars from zero, as narrow as fit. */
export function histogramOf(bars: Schedule['bars']): Histogram {
  const countOf = (some: Schedule['bars']): number => some.reduce((sum, bar) => sum + bar.periodic + bar.triggered, 0);
  const total = countOf(bars);
  const usualMs = bars.find((_, index) => countOf(bars.slice(0, index + 1)) >= NEARLY_ALL * total)?.toMs ?? 0;
  const shown = bars.filter(({ fromMs }) => fromMs < OUTLIER_FACTOR * usualMs);
  const endMs = 1.1 * Math.max(500, ...shown.map(({ toMs }) => toMs));
  const widthMs = roundUp(Math.max(100, endMs / MOST_BARS, ...shown.map(({ fromMs, toMs }) => toMs - fromMs)));
  const slots = Array.from({ length: Math.ceil(endMs / widthMs) }, (_, index) => ({
    fromMs: index * widthMs,
    toMs: (index + 1) * widthMs,
  }));
  const sums = (kind: 'periodic' | 'triggered'): number[] =>
    slots.map(({ fromMs, toMs }) =>
      shown.reduce((sum, bar) => (bar.fromMs >= fromMs && bar.fromMs < toMs ? sum + bar[kind] : sum), 0),
    );
  return { slots, periodic: sums('periodic'), triggered: sums('triggered'), beyond: total - countOf(shown) };
}

/** To 1, 2 or 5 times a power of ten. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}
