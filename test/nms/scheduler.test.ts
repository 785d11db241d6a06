import { describe, expect, it } from 'vitest';
import { after } from '../../core/clock.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { nextTurnMs } from '../../nms/polling/pace.ts';
import { Scheduler } from '../../nms/polling/scheduler.ts';

const INTERVAL_MS = 60_000;

/** A live router answers in 50 ms, and a dead one is given up after 8 s. */
async function pollTwice(count: number, isDead: (id: number) => boolean) {
  const clock = new VirtualClock();
  const seen = { livePolls: 0, worstLatenessMs: 0, running: 0, mostRunning: 0 };
  const scheduler = new Scheduler(clock, async (id, latenessMs) => {
    seen.mostRunning = Math.max(seen.mostRunning, ++seen.running);
    if (!isDead(id)) {
      seen.livePolls++;
      seen.worstLatenessMs = Math.max(seen.worstLatenessMs, latenessMs);
    }
    await new Promise<void>((resolve) => after(clock, isDead(id) ? 8000 : 50, resolve));
    seen.running--;
    return { dueMs: nextTurnMs(id, clock.now(), INTERVAL_MS), lane: isDead(id) ? 'silent' : 'live' };
  });
  for (let id = 1; id <= count; id++)
    scheduler.noLaterThan(id, { dueMs: nextTurnMs(id, 0, INTERVAL_MS), lane: 'live' });
  await clock.runForAsync(2 * INTERVAL_MS, 20);
  return seen;
}

describe('the scheduler', () => {
  it('spreads 10,000 routers over the interval', async () => {
    const { livePolls, mostRunning } = await pollTwice(10_000, () => false);
    expect(livePolls).toBe(20_000);
    expect(mostRunning).toBeLessThan(20);
  });

  it('polls the living on time when nine in ten die at once', async () => {
    const { livePolls, worstLatenessMs } = await pollTwice(10_000, (id) => id % 10 !== 0);
    expect(livePolls).toBe(2000);
    expect(worstLatenessMs).toBe(0);
  });

  it.each([
    ['has nothing to do', 1, 200],
    ['is mostly busy', 0.3, 400],
    ['is always busy', 0, 2200],
  ])(
    'gives a slow poll its slot for longer only if the NMS itself is slow: it %s',
    async (_name, idleShare, startMs) => {
      const clock = new VirtualClock();
      const starts: number[] = [];
      const poll = () => new Promise<undefined>(() => starts.push(clock.now()));
      const timed = Object.assign(clock, { idleMs: () => idleShare * clock.now() });
      const scheduler = new Scheduler(timed, poll, { live: { slots: 1, leaseMs: 200 } });
      for (const id of [1, 2]) scheduler.noLaterThan(id, { dueMs: 0, lane: 'live' });
      await clock.runForAsync(3000, 0);
      expect(starts).toEqual([0, startMs]);
    },
  );

  it('bounds a burst, polls no router twice at once, and keeps a request made meanwhile', async () => {
    const clock = new VirtualClock();
    const starts: string[] = [];
    const limits = { slots: 2, leaseMs: Infinity };
    const poll = async (id: number) => {
      starts.push(`${id}@${clock.now()}`);
      await new Promise<void>((resolve) => after(clock, 100, resolve));
      return { dueMs: 5000, lane: 'live' } as const;
    };
    const scheduler = new Scheduler(clock, poll, { live: limits, silent: limits });
    for (const id of [1, 2, 3, 3]) scheduler.noLaterThan(id, { dueMs: 0, lane: 'live' });
    await clock.runForAsync(50, 0);
    scheduler.noLaterThan(1, { dueMs: 50, lane: 'live' });
    await clock.runForAsync(1000, 0);
    await scheduler.stop();
    await clock.runForAsync(10_000);
    expect(starts).toEqual(['1@0', '2@0', '3@100', '1@100']);
  });
});
