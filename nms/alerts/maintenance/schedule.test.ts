import { describe, expect, it } from 'vitest';
import type { WindowSchedule } from '../../http/api.ts';
import { checkSchedule, occurrences } from './schedule.ts';

const nightly: WindowSchedule = {
  timeZone: 'Europe/Berlin',
  start: '2026-01-31T02:00',
  end: '2026-01-31T03:00',
  repeat: 'daily',
};

/** In UTC, as `03-29T01:00 60min`. */
function next(count: number, after: string, changes: Partial<WindowSchedule> = {}) {
  const found: string[] = [];
  for (const { fromMs, toMs } of occurrences({ ...nightly, ...changes }, Date.parse(after))) {
    if (found.push(`${new Date(fromMs).toISOString().slice(5, 16)} ${(toMs - fromMs) / 60_000}min`) === count) break;
  }
  return found;
}

describe("a window's times", () => {
  it('keep their length when the clocks skip them', () => {
    expect(next(3, '2026-03-28')).toEqual(['03-28T01:00 60min', '03-29T01:00 60min', '03-30T00:00 60min']);
  });

  it('cover both passes when the clocks repeat them', () => {
    expect(next(3, '2026-10-24')).toEqual(['10-24T00:00 60min', '10-25T00:00 120min', '10-26T01:00 60min']);
  });

  it("go by the zone's weekdays, and include the one under way", () => {
    const sydney = { timeZone: 'Australia/Sydney', repeat: 'weekly', weekdays: ['mon', 'sat'] } as WindowSchedule;
    expect(next(2, '2026-04-03T15:30Z', sydney)).toEqual(['04-03T15:00 60min', '04-05T16:00 60min']);
    expect(next(1, '2026-02-01', { repeat: 'weekly' })).toEqual(['02-07T01:00 60min']);
  });

  it('fall on the last day of a short month, and end with until', () => {
    const monthly = next(9, '2020-01-01', { repeat: 'monthly', until: '2026-03-31' });
    expect(monthly).toEqual(['01-31T01:00 60min', '02-28T01:00 60min', '03-31T00:00 60min']);
  });

  it('come once without repeat', () => {
    expect(next(9, '2026-01-01', { repeat: undefined })).toEqual(['01-31T01:00 60min']);
    expect(next(9, '2026-01-31T02:00Z', { repeat: undefined })).toEqual([]);
  });

  it.each<[Partial<WindowSchedule>, string]>([
    [{ start: '2026-01-31T02:00Z' }, 'without an offset'],
    [{ end: '2026-02-30T02:00' }, 'end is'],
    [{ end: '2026-01-31T01:00' }, 'later than start'],
    [{ end: '2026-03-01T03:00' }, 'the last day goes in until'],
    [{ weekdays: ['mon'] }, 'weekly'],
    [{ until: '2025-01-01' }, 'earlier than start'],
  ])('are refused with the reason: %j', (changes, reason) => {
    expect(() => checkSchedule({ ...nightly, ...changes })).toThrow(reason);
  });
});
