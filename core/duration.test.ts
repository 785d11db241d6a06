import fc from 'fast-check';
import { expect, it } from 'vitest';
import { describeDuration, formatDuration, parseDuration } from './duration.ts';

it.each([
  ['60s', 60_000],
  ['60 S', 60_000],
  ['500ms', 500],
  ['1.5h', 5_400_000],
  ['1,5 min', 90_000],
  ['1h30m', 5_400_000],
  ['1 hour and 30 minutes', 5_400_000],
  ['2 weeks', 1_209_600_000],
  ['0', 0],
])('reads %s', (text, ms) => expect(parseDuration(text)).toBe(ms));

it.each(['', '60', '-5s', '5 months', '1,500ms', '1h30', 's', '1e3s', '1:30', `${'9'.repeat(400)}s`])(
  'refuses "%s"',
  (text) => expect(parseDuration(text)).toBeUndefined(),
);

it('reads back what it writes', () => {
  const durations = fc.tuple(fc.nat(5000), fc.constantFrom(1, 1000, 60_000, 86_400_000)).map(([n, ms]) => n * ms);
  fc.assert(
    fc.property(durations, (ms) => parseDuration(formatDuration(ms)) === ms),
    { seed: 1 },
  );
});

it('rounds for a sentence', () => {
  expect([300, 95_000, 1_210_000, 3 * 86_400_000].map(describeDuration)).toEqual([
    '1 second',
    '95 seconds',
    '20 minutes',
    '3 days',
  ]);
});
