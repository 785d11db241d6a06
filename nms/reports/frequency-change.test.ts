import { describe, expect, it } from 'vitest';
import { type Random, seededRandom } from '../../core/random.ts';
import { bhattacharyyaDistance, compareRates, GREATEST_DISTANCE, SLOTS_PER_BIN } from './frequency-change.ts';

const BINS = 48;

interface Noise {
  readonly perMinute: number;
  /** Events come in bursts of geometric size, `spacingS` apart on average. */
  readonly meanBurst: number;
  readonly spacingS: number;
}

/** Counts in the slots of one-minute bins, from bursts that begin between the two minutes. */
function addNoise(counts: number[], random: Random, noise: Noise, fromMinute = -20, toMinute = BINS): number[] {
  const wait = (mean: number): number => -mean * Math.log(1 - random());
  const apart = noise.meanBurst / noise.perMinute;
  for (let start = fromMinute + wait(apart); start < toMinute; start += wait(apart)) {
    let minute = start;
    do {
      const slot = Math.floor(minute * SLOTS_PER_BIN);
      if (slot >= 0 && slot < counts.length) (counts[slot] as number)++;
      minute += wait(noise.spacingS / 60);
    } while (random() > 1 / noise.meanBurst);
  }
  return counts;
}

const silence = (): number[] => new Array(BINS * SLOTS_PER_BIN).fill(0);
const poisson = (perMinute: number): Noise => ({ perMinute, meanBurst: 1, spacingS: 0 });
const marksOf = (counts: (number | null)[]): number[] =>
  compareRates(counts).flatMap(({ changed }, bin) => (changed ? [bin] : []));

describe('the Bhattacharyya distance', () => {
  it('is as by hand, whatever the sizes of the samples', () => {
    expect(bhattacharyyaDistance([9, 1], [10, 90])).toBeCloseTo(-Math.log(0.6));
    expect(bhattacharyyaDistance([1, 2], [3, 6])).toBeCloseTo(0);
    expect(bhattacharyyaDistance([1, 0], [0, 1])).toBe(GREATEST_DISTANCE);
  });
});

describe('frequency change', () => {
  it.each([
    [5, 100],
    [100, 5],
  ])('marks a step from %i to %i a minute once, within one bin, wherever in a bin it falls', (before, after) => {
    const random = seededRandom(before);
    for (let run = 0; run < 40; run++) {
      const step = 24 + run / 40;
      const counts = addNoise(addNoise(silence(), random, poisson(before), 0, step), random, poisson(after), step);
      expect(marksOf(counts).join()).toMatch(/^2[45]$/);
    }
  });

  it('marks both ends of a storm', () => {
    const random = seededRandom(1);
    expect(marksOf(addNoise(addNoise(silence(), random, poisson(5)), random, poisson(95), 10, 20))).toEqual([10, 20]);
  });

  it.each([
    poisson(0.2),
    poisson(5),
    poisson(100),
    { perMinute: 5, meanBurst: 4, spacingS: 2 },
    { perMinute: 5, meanBurst: 10, spacingS: 5 },
    { perMinute: 1, meanBurst: 10, spacingS: 20 },
    { perMinute: 20, meanBurst: 30, spacingS: 1 },
    { perMinute: 100, meanBurst: 10, spacingS: 3 },
  ])('marks under a hundredth of the bins of steady noise: %j', (noise) => {
    const random = seededRandom(2);
    const runs = Array.from({ length: 50 }, () => marksOf(addNoise(silence(), random, noise)));
    expect(runs.flat().length / (runs.length * (BINS - 1))).toBeLessThan(0.01);
  });

  it('takes a gap for neither a change nor silence', () => {
    const counts: (number | null)[] = addNoise(silence(), seededRandom(3), poisson(100));
    counts.fill(null, 10 * SLOTS_PER_BIN + 7, 14 * SLOTS_PER_BIN + 3);
    expect(marksOf(counts)).toEqual([]);
    expect(compareRates(counts)[12]).toEqual({ histogram: null, distance: null, changed: false });
  });
});
