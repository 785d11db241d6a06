/**
 * Frequency change (Herberg's thesis, §9.8.1): time is cut into equal bins, each bin has a histogram, and neighbors in
 * time are compared by the Bhattacharyya distance. A bin is marked if it passes two tests:
 *
 * 1. Each bin is cut into slots. Dealt out at random between the two bins, the slots hardly ever give so great a
 *    distance. This fits any sample size, and events that come in bursts shorter than a slot.
 * 2. The rate, or that of one class of intervals, moves by much more than it does
 *    elsewhere in the series. This covers longer bursts.
 */
import { randomBelow, seededRandom } from '../../core/random.ts';

export const SLOTS_PER_BIN = 12;

/** Stands for infinity, the distance of histograms that have nothing in common. */
export const GREATEST_DISTANCE = 5;

const FEWEST_SLOTS = SLOTS_PER_BIN / 2;

/** Together, a chance of about one in 500. */
const DEALS = 1500;
const DEALS_AS_DISTANT = 3;

/** In standard deviations of the series' other moves. */
const LEAST_MOVE = 3.8;

/** The variance of a difference between the square roots of two Poisson counts, whatever their mean. */
const POISSON_VARIANCE = 0.5;

export type Histogram = readonly number[];

export interface Comparison {
  /** Null if most of the bin is a gap. */
  readonly histogram: Histogram | null;
  /** From the bin before. */
  readonly distance: number | null;
  readonly changed: boolean;
}

interface Bin {
  readonly slots: readonly Histogram[];
  readonly histogram: Histogram;
  /** Square roots of counts, since chance moves those equally at any rate. */
  readonly level: readonly number[];
}

export function bhattacharyyaDistance(p: Histogram, q: Histogram): number {
  const [pTotal, qTotal] = [sum(p), sum(q)];
  if (pTotal === 0 || qTotal === 0) return pTotal === qTotal ? 0 : GREATEST_DISTANCE;
  const coefficient = sum(p.map((count, index) => Math.sqrt(count * (q[index] ?? 0)))) / Math.sqrt(pTotal * qTotal);
  return Math.min(GREATEST_DISTANCE, Math.max(0, -Math.log(coefficient)));
}

/** The classes of a histogram of rates hold 0, 1, 2–3, 4–7… events in a slot. */
export function rateClassOf(count: number): number {
  return 32 - Math.clz32(Math.round(count));
}

/** `counts` has the events in each slot, SLOTS_PER_BIN for each bin, and null for a gap. */
export function compareRates(counts: readonly (number | null)[]): Comparison[] {
  const classes = 1 + counts.reduce((most: number, count) => Math.max(most, rateClassOf(count ?? 0)), 0);
  const histogramOf = (count: number): Histogram => new Array(classes).fill(0).with(rateClassOf(count), 1);
  return compare(split(counts).map((slots) => slots && binOf(slots.map(histogramOf), [sum(slots)])));
}

/** Like `compareRates`, for slots that each have a histogram of their own, all of one length. */
export function compareHistograms(histograms: readonly (Histogram | null)[]): Comparison[] {
  return compare(split(histograms).map((slots) => slots && binOf(slots, pooled(slots))));
}

function split<Slot>(slots: readonly (Slot | null)[]): (Slot[] | null)[] {
  return Array.from({ length: Math.ceil(slots.length / SLOTS_PER_BIN) }, (_, bin) => {
    const known = slots.slice(bin * SLOTS_PER_BIN, (bin + 1) * SLOTS_PER_BIN).filter((slot) => slot !== null);
    return known.length >= FEWEST_SLOTS ? known : null;
  });
}

function binOf(slots: readonly Histogram[], counts: readonly number[]): Bin {
  const level = counts.map((count) => Math.sqrt((count * SLOTS_PER_BIN) / slots.length));
  return { slots, histogram: pooled(slots), level };
}

function compare(bins: readonly (Bin | null)[]): Comparison[] {
  const moves = bins.map((bin, index) => squaredMoves(bins[index - 1], bin));
  const differs = (earlier: number, later: number): boolean => {
    const [one, other] = [bins[earlier], bins[later]];
    if (!one || !other) return false;
    const elsewhere = moves.filter((move, at) => move.length > 0 && (at <= earlier || at > later));
    const usual = pooled(elsewhere);
    // Dividing by less than their number allows for how little a few moves tell.
    const varianceOf = (index: number): number =>
      Math.max(POISSON_VARIANCE, (usual[index] ?? 0) / Math.max(1, elsewhere.length - 2));
    const standsOut = squaredMoves(one, other).some((move, index) => move > LEAST_MOVE ** 2 * varianceOf(index));
    return standsOut && isBeyondChance(one, other);
  };
  let changed = false;
  return bins.map((bin, index) => {
    const before = bins[index - 1];
    // A change in mid-bin leaves that bin half like either neighbor, so the two neighbors are compared too.
    changed = differs(index - 1, index) || (!changed && differs(index - 2, index));
    const distance = before && bin ? bhattacharyyaDistance(before.histogram, bin.histogram) : null;
    return { histogram: bin?.histogram ?? null, distance, changed };
  });
}

/** None beside a gap. */
function squaredMoves(one: Bin | null | undefined, other: Bin | null): number[] {
  return one && other ? one.level.map((level, index) => (level - (other.level[index] ?? 0)) ** 2) : [];
}

/** A permutation test. It stops as soon as the answer is no, and its seed is fixed so that answers repeat. */
function isBeyondChance(one: Bin, other: Bin): boolean {
  const observed = bhattacharyyaDistance(one.histogram, other.histogram) - 1e-9;
  const slots = [...one.slots, ...other.slots];
  const whole = pooled(slots);
  const random = seededRandom(0);
  let asDistant = 0;
  for (let deal = 0; deal < DEALS && asDistant < DEALS_AS_DISTANT; deal++) {
    for (let index = 0; index < one.slots.length; index++) {
      const drawn = index + randomBelow(random, slots.length - index);
      const slot = slots[drawn] as Histogram;
      slots[drawn] = slots[index] as Histogram;
      slots[index] = slot;
    }
    const first = pooled(slots.slice(0, one.slots.length));
    const second = whole.map((count, index) => count - (first[index] as number));
    if (bhattacharyyaDistance(first, second) >= observed) asDistant++;
  }
  return asDistant < DEALS_AS_DISTANT;
}

function pooled(histograms: readonly Histogram[]): Histogram {
  const total: number[] = new Array(histograms[0]?.length ?? 0).fill(0);
  for (const histogram of histograms) {
    for (let index = 0; index < total.length; index++) (total[index] as number) += histogram[index] as number;
  }
  return total;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
