import { expect, it } from 'vitest';
import { cautionOn, readInterval, timersAfter } from './hello-interval.ts';

const DEFAULTS = {
  helloIntervalMs: 2000,
  helloMinIntervalMs: 500,
  refreshIntervalMs: 2000,
  helloHoldTimeMs: 6000,
  linkHoldTimeMs: 6000,
};

it.each([
  ['4', 4000],
  [' 0,5 ', 500],
  ['.25', 250],
  ['500 ms', 500],
  ['1.5S', 1500],
  ['1 min', 60_000],
])('reads "%s" as %i ms', (text, intervalMs) => {
  expect(readInterval(text)).toEqual({ intervalMs });
});

it.each(['', '0', '-1', 'soon', '1,000', '1e3', '0.0001', '50 days', '1m 30 2'])('refuses "%s"', (text) => {
  expect(readInterval(text)).toHaveProperty('fault');
});

it('moves the timers that follow their formulas', () => {
  const after = timersAfter(DEFAULTS, 4000);
  expect(Object.values(after)).toEqual([4000, 1000, 4000, 12_000, 12_000]);
  expect(cautionOn(after)).toBeUndefined();
});

it('keeps a timer that was set, and warns when it stands in the way', () => {
  const now = { ...DEFAULTS, helloHoldTimeMs: 7000, linkHoldTimeMs: 7000 };
  expect(timersAfter(now, 4000)).toMatchObject({ helloHoldTimeMs: 7000, linkHoldTimeMs: 7000 });
  expect(cautionOn(timersAfter(now, 8000))).toMatch(/conflicts/);
});
