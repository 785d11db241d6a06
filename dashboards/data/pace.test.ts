import { expect, it } from 'vitest';
import { pauseMs } from './pace.ts';

it.each([
  ['waits for news while the stream works', true, 'none', 20, false, 30_000],
  ['polls without the stream', false, 'none', 20, false, 10_000],
  ['takes routine news no faster than it would poll', true, 'routine', 20, false, 10_000],
  ['takes urgent news at once', true, 'urgent', 20, false, 1000],
  ['spares a slow link, even for urgent news', true, 'urgent', 3000, false, 15_000],
  ['tries again after a failure, with no news', true, 'none', 15_000, true, 10_000],
] as const)('%s', (_, isLive, news, tookMs, hasFailed, expectedMs) => {
  expect(pauseMs({ isLive, pollIntervalMs: 60_000 }, { news, tookMs, hasFailed })).toBe(expectedMs);
});
