import { describe, expect, it } from 'vitest';
import { clearTimeMs, replay, scoreAt } from './flap-score.ts';
import { DEFAULT_FLAP } from './settings.ts';

const MINUTE = 60_000;
const afterLosses = (minutes: number[]) =>
  replay(
    minutes.map((minute) => minute * MINUTE),
    DEFAULT_FLAP,
  );

describe('the flap score', () => {
  it('adds 1,000 and halves every 15 minutes', () => {
    expect(afterLosses([0, 15]).score).toBe(1500);
    expect(scoreAt(afterLosses([0, 15]), 45 * MINUTE, DEFAULT_FLAP)).toBe(375);
  });

  it('is capped, so that an alert clears an hour after the last loss', () => {
    const capped = afterLosses(Array(100).fill(0));
    expect(capped.score).toBe(12_000);
    expect(clearTimeMs(capped, DEFAULT_FLAP)).toBe(60 * MINUTE + 1);
  });

  it.each([
    [[0, 0], false],
    [[0, 2, 4], true],
    [[0, 10, 20], false],
    [[0, 10, 20, 30, 40, 50], true],
    [[0, 0, 0, 29], true],
    [[0, 0, 0, 31], false],
  ])('after losses at the minutes %j, flapping is %s', (minutes, flapping) => {
    expect(afterLosses(minutes).flapping).toBe(flapping);
  });
});
