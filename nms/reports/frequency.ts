/** Puts a router's history to the test of frequency-change.ts. */
import type { FrequencyChange, Measure, Schedule } from '../http/api.ts';
import { type Digest, spanOfClass } from '../store/history/digest.ts';
import type { Span } from '../store/history/tiers.ts';
import type { Tally } from '../store/history/totals.ts';
import type { Store } from '../store/store.ts';
import { type Comparison, compareHistograms, compareRates, SLOTS_PER_BIN } from './frequency-change.ts';
import { binSpan, digestsOn, type Grid, gridOf, presentSpan, rateOf, sumOf, talliesOn } from './grid.ts';
import { MEASURES_OF_MESSAGE, SENDINGS } from './intervals.ts';

/** Classes of intervals begin here, and two of them make a doubling. */
const UNIT_MS = 100;

interface Analysis {
  readonly tallies: readonly Tally[];
  readonly classes: string[];
  readonly comparisons: readonly Comparison[];
}

export function frequencyChangeOf(
  store: Store,
  routerId: number,
  range: Span,
  { measure, bins }: { measure: FrequencyChange['measure']; bins: number },
): FrequencyChange {
  const grid = gridOf(store, range, bins, SLOTS_PER_BIN);
  const { tallies, classes, comparisons } =
    measure === 'hello-intervals' || measure === 'tc-intervals'
      ? analyseIntervals(store, routerId, measure === 'tc-intervals' ? 'tc' : 'hello', grid)
      : analyseRates(store, routerId, measure, grid);
  return {
    ...presentSpan(grid),
    measure,
    binMs: SLOTS_PER_BIN * grid.slotMs,
    slotMs: grid.slotMs,
    classes,
    bins: comparisons.map(({ histogram, distance, changed }, index) => ({
      ...presentSpan(binSpan(grid, index, SLOTS_PER_BIN)),
      perMinute: rateOf(sumOf(tallies.slice(index * SLOTS_PER_BIN, (index + 1) * SLOTS_PER_BIN))).perMinute,
      histogram: histogram && [...histogram],
      distance: distance === null ? null : Number(distance.toFixed(4)),
      changed,
    })),
  };
}

function isMostlyKnown({ observedMs }: Tally, { slotMs }: Grid): boolean {
  return 2 * observedMs >= slotMs;
}

function analyseRates(store: Store, routerId: number, measure: Measure, grid: Grid): Analysis {
  const tallies = talliesOn(store, routerId, measure, grid);
  const comparisons = compareRates(
    tallies.map((tally) => (isMostlyKnown(tally, grid) ? (tally.count * grid.slotMs) / tally.observedMs : null)),
  );
  const classes = (comparisons.find(({ histogram }) => histogram)?.histogram ?? []).map((_, position) =>
    position < 2 ? `${position}` : `${2 ** (position - 1)}–${2 ** position - 1}`,
  );
  return { tallies, classes, comparisons };
}

/** Each interval comes from one timer, but the histogram is of all the router's timers for the message. */
function analyseIntervals(store: Store, routerId: number, message: Schedule['message'], grid: Grid): Analysis {
  const measures = SENDINGS.map((sending) => MEASURES_OF_MESSAGE[message][sending]);
  const [periodic = [], triggered = []] = measures.map((measure) => talliesOn(store, routerId, measure, grid));
  const tallies = periodic.map((tally, slot) => ({ ...tally, count: tally.count + (triggered[slot]?.count ?? 0) }));
  const slots = digestsOn(store, routerId, measures, grid).map((digest) => coarseCountsOf(digest, measures));
  const keys = [...new Set(slots.flatMap((counts) => [...counts.keys()]))].sort((a, b) => (a % 2) - (b % 2) || a - b);
  const histograms = slots.map((counts, slot) =>
    // Counters tell of messages, but not of their intervals.
    keys.length > 0 && isMostlyKnown(tallies[slot] as Tally, grid) ? keys.map((key) => counts.get(key) ?? 0) : null,
  );
  return { tallies, classes: keys.map(labelOf), comparisons: compareHistograms(histograms) };
}

/** A key is twice the class, plus one for triggered messages. */
function coarseCountsOf(digest: Digest, measures: readonly Measure[]): Map<number, number> {
  const coarse = new Map<number, number>();
  for (const [sending, measure] of measures.entries()) {
    for (const counts of digest.of(measure).values()) {
      for (const [intervalClass, count] of counts) {
        const key = 2 * Math.floor(2 * Math.log2(Math.max(1, spanOfClass(intervalClass).fromMs / UNIT_MS))) + sending;
        coarse.set(key, (coarse.get(key) ?? 0) + count);
      }
    }
  }
  return coarse;
}

function labelOf(key: number): string {
  const coarseClass = key >> 1;
  const secondsAt = (position: number): number => (Math.ceil(2 ** (position / 2)) * UNIT_MS) / 1000;
  return `${SENDINGS[key % 2]} ${coarseClass === 0 ? 0 : secondsAt(coarseClass)}–${secondsAt(coarseClass + 1)} s`;
}
