import { expect, it } from 'vitest';
import { VirtualClock } from '../lab/virtual-clock.ts';
import { Deadlines } from './deadlines.ts';
import { randomBelow, seededRandom } from './random.ts';

it('expires each record exactly at its time, however often that has moved', () => {
  const clock = new VirtualClock();
  const random = seededRandom(1);
  const records = Array.from({ length: 40 }, () => ({ timeMs: Infinity }));
  let expired = 0;
  const deadlines = new Deadlines<{ timeMs: number }>(
    clock,
    (record) => record.timeMs,
    (record) => {
      expect(record.timeMs).toBe(clock.now());
      record.timeMs = Infinity;
      expired++;
    },
  );
  for (let step = 0; step < 20_000; step++) {
    const record = records[randomBelow(random, records.length)];
    const forget = random() < 0.1;
    record.timeMs = forget ? Infinity : clock.now() + 1 + randomBelow(random, random() < 0.5 ? 100 : 1e9);
    if (forget) deadlines.forget(record);
    else deadlines.watch(record);
    clock.runFor(1);
    if (records.some(({ timeMs }) => timeMs <= clock.now())) throw new Error(`a record is overdue at step ${step}`);
  }
  expect(expired).toBeGreaterThan(1000);
});
