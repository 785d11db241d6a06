import { expect, it } from 'vitest';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { Job } from './job.ts';

it('serves all the requests that come during a run with one more run, after it', async () => {
  const clock = new VirtualClock();
  const ends: (() => void)[] = [];
  const job = new Job(clock, () => new Promise((resolve) => ends.push(resolve)), expect.unreachable);
  for (let count = 0; count < 5; count++) {
    job.request();
    await clock.runForAsync(100);
  }
  expect(ends).toHaveLength(1);
  for (let count = 0; count < 2; count++) {
    ends.at(-1)?.();
    await clock.runForAsync(100);
  }
  expect(ends).toHaveLength(2);
});

it('tries again every second until it is stopped', async () => {
  const clock = new VirtualClock();
  const errors: unknown[] = [];
  const job = new Job(
    clock,
    () => Promise.reject('broken'),
    (error) => errors.push(error),
  );
  job.request();
  await clock.runForAsync(2500);
  await job.stop();
  await clock.runForAsync(5000);
  expect(errors).toEqual(['broken', 'broken', 'broken']);
});
