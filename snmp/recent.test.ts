import { expect, it } from 'vitest';
import { systemClock } from '../core/clock.ts';
import { Recent } from './recent.ts';

it('keeps an entry for its lifetime whenever it came, and not for three', () => {
  for (let setAtMs = 0; setAtMs < 300; setAtMs += 33) {
    let nowMs = 0;
    const recent = new Recent<number>({ ...systemClock, now: () => nowMs }, 10, 100);
    for (; nowMs < setAtMs + 300; nowMs++) {
      if (nowMs === setAtMs) recent.set('a', 1);
      const found = recent.get('a');
      if (nowMs >= setAtMs && nowMs <= setAtMs + 100) expect(found).toBe(1);
    }
    expect(recent.get('a')).toBeUndefined();
  }
});

it('keeps the newest of its capacity, and no more than twice that', () => {
  const recent = new Recent<number>(systemClock, 10);
  const keys = [...Array(95).keys()];
  for (const key of keys) recent.set(`${key}`, key);
  const kept = keys.filter((key) => recent.get(`${key}`) === key);
  expect(kept.slice(-10)).toEqual(keys.slice(-10));
  expect(kept.length).toBeLessThanOrEqual(20);
});
