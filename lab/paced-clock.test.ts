import { expect, it } from 'vitest';
import { after, type Clock } from '../core/clock.ts';
import { PacedClock } from './paced-clock.ts';
import { VirtualClock } from './virtual-clock.ts';

/** A stand-in for the system's clock, on which work takes time. */
function start() {
  const outer = new VirtualClock();
  let workMs = 0;
  const real: Clock = {
    now: () => outer.now() + workMs,
    wallTime: () => outer.wallTime(),
    at: (timeMs, action) => outer.at(Math.max(timeMs - workMs, outer.now() + 1), action),
  };
  return { outer, real, paced: new PacedClock(real), work: (ms: number) => (workMs += ms) };
}

it('runs each timer at its own time, soon after the real clock has reached it', () => {
  const { outer, paced } = start();
  const seen: number[][] = [];
  paced.skip(1000);
  for (const timeMs of [1010, 1010.5, 1012, 1500]) paced.at(timeMs, () => seen.push([paced.now(), outer.now()]));
  outer.runFor(100);
  paced.start();
  outer.runFor(1000);
  expect(seen).toEqual([
    [1010, 110],
    [1010.5, 114],
    [1012, 114],
    [1500, 600],
  ]);
});

it('keeps time while it is idle, wakes for a new timer, and ends when stopped', () => {
  const { outer, paced } = start();
  const seen: number[] = [];
  paced.start();
  outer.runFor(700);
  for (const delayMs of [0, 50, 500]) after(paced, delayMs, () => seen.push(paced.now()));
  outer.runFor(100);
  paced.stop();
  outer.runFor(1000);
  expect(seen).toEqual([700, 750]);
});

it('slows down under too much work, skips no timer, and leaves room for others', () => {
  const { outer, real, paced, work } = start();
  const seen: number[] = [];
  let slips = 0;
  paced.slipped.on(() => slips++);
  for (let index = 0; index < 1000; index++) {
    paced.at(index, () => {
      seen.push(paced.now());
      work(10);
    });
  }
  paced.start();
  outer.runFor(1);
  expect(real.now()).toBeLessThan(30);
  outer.runFor(2000);
  expect(seen).toEqual(Array.from({ length: 1000 }, (_, index) => index));
  expect(slips).toBe(1);
});

it('runs through a past of the given length, and arrives in the present', async () => {
  const { outer, paced } = start();
  const ages: number[] = [];
  paced.skip(6000);
  paced.goBack(60_000);
  for (const timeMs of [7000, 65_000, 67_000]) paced.at(timeMs, () => ages.push(outer.wallTime() - paced.wallTime()));
  await paced.catchUp(() => false);
  expect([ages, paced.now(), paced.wallTime()]).toEqual([[59_000, 1000], 66_000, outer.wallTime()]);
});

it('gives up catching up on a machine that is slower than the clock', async () => {
  const { outer, paced } = start();
  const crawl = () => {
    outer.runFor(200);
    after(paced, 100, crawl);
  };
  paced.goBack(60_000);
  crawl();
  await paced.catchUp(() => false);
  expect([paced.now(), paced.wallTime()]).toEqual([10_000, outer.wallTime()]);
});
