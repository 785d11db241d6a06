import { expect, it } from 'vitest';
import { VirtualClock } from '../lab/virtual-clock.ts';
import { Address } from './address.ts';
import { after, type Clock } from './clock.ts';
import { INTAKE, Intake } from './intake.ts';

const host = (n: number) => Address.of(Uint8Array.of(10, 0, n >> 8, n & 255));
const NEIGHBOR = host(1);

/** Work takes time on its clock, and holds up the timers that fall due meanwhile. */
function busyProcess() {
  const timers = new VirtualClock();
  const state = { busyUntilMs: 0, workedMs: 0, dropped: new Set<Address>() };
  const now = () => Math.max(timers.now(), state.busyUntilMs);
  const clock: Clock = { now, wallTime: now, at: (timeMs, action) => timers.at(timeMs, action) };
  const intake = new Intake(clock, (sender) => state.dropped.add(sender));
  const work = (costMs: number) => () => {
    state.busyUntilMs = now() + costMs;
    state.workedMs += costMs;
  };
  /** `action` learns when it was due. */
  const every = (periodMs: number, action: (dueMs: number) => void) =>
    after(timers, periodMs, () => {
      every(periodMs, action);
      action(timers.now());
    });
  return { timers, clock, intake, state, work, every };
}

it('runs datagrams at once while there is time to spare', () => {
  const { timers, intake, state, work } = busyProcess();
  for (let n = 1; n <= 1000; n++) {
    intake.offer(host(n), 1400, work(1));
    expect(state.workedMs).toBe(n);
    timers.runFor(2);
  }
});

it('loses nothing of a burst, and keeps its order', () => {
  const { timers, intake, state, work } = busyProcess();
  const sent = Array.from({ length: 500 }, (_, n) => n);
  const done: number[] = [];
  for (const n of sent)
    intake.offer(NEIGHBOR, 1400, () => {
      done.push(n);
      work(1)();
    });
  expect(done.length).toBeLessThanOrEqual(INTAKE.stretchMs + 1);
  timers.runFor(1000);
  expect([done, state.dropped.size]).toEqual([sent, 0]);
});

it.each([
  ['one sender', 1, 30],
  ['fifty senders', 50, 30],
  ['thousands of senders', 5000, 0.5],
])('keeps timers on time and a neighbor heard in a flood from %s', (_, senders, costMs) => {
  const { timers, clock, intake, state, work, every } = busyProcess();
  const [lateMs, waitsMs]: [number[], number[]] = [[], []];
  every(100, (dueMs) => lateMs.push(clock.now() - dueMs));
  every(500, (dueMs) => intake.offer(NEIGHBOR, 200, () => waitsMs.push(clock.now() - dueMs)));
  timers.runFor(1000);
  let sent = 0;
  every(0.4, () => intake.offer(host(2 + (sent++ % senders)), 1400, work(costMs)));
  timers.runFor(10_250);

  expect(Math.max(...lateMs)).toBeLessThanOrEqual(INTAKE.stretchMs + costMs);
  expect(state.workedMs / 10_250).toBeLessThan(0.51);
  expect(waitsMs).toHaveLength(22);
  expect(Math.max(...waitsMs)).toBeLessThan(1000);
  expect([state.dropped.size > 0, state.dropped.has(NEIGHBOR)]).toEqual([true, false]);
});

it('hears a neighbor whose packets are costly among a hundred new senders', () => {
  const { timers, clock, intake, work, every } = busyProcess();
  const waitsMs: number[] = [];
  every(500, (dueMs) =>
    intake.offer(NEIGHBOR, 200, () => {
      waitsMs.push(clock.now() - dueMs);
      work(waitsMs.length === 5 ? 300 : 10)();
    }),
  );
  timers.runFor(1000);
  let sent = 0;
  every(0.5, () => intake.offer(host(2 + (sent++ % 120)), 200, work(0.3)));
  timers.runFor(10_250);
  expect([waitsMs.length, Math.max(...waitsMs) < 1000]).toEqual([22, true]);
});

it('keeps a bounded number of octets waiting, and none once cleared', () => {
  const { timers, intake, work } = busyProcess();
  let octets = 0;
  const flood = () => {
    intake.offer(NEIGHBOR, 1, work(50));
    for (let n = 0; n < 20_000; n++) intake.offer(NEIGHBOR, 4000, () => (octets += 4000));
  };
  flood();
  intake.clear();
  timers.runFor(1000);
  expect(octets).toBe(0);
  flood();
  timers.runFor(1000);
  expect(octets).toBeGreaterThan(0.9 * INTAKE.waitingOctets);
  expect(octets).toBeLessThan(INTAKE.waitingOctets);
});

it('hears few strangers while they flood, and all of them again afterwards', () => {
  const { timers, intake, state, work } = busyProcess();
  let sent = 0;
  const heardOf = (count: number, perSecond: number) => {
    const before = state.workedMs;
    for (let n = 0; n < count; n++) {
      intake.offer(host(sent++), 1400, work(1));
      timers.runFor(1000 / perSecond);
    }
    return state.workedMs - before;
  };
  heardOf(5000, 5000);
  expect(heardOf(10_000, 5000) / 2).toBeCloseTo(INTAKE.tricklePerSecond, 0);
  heardOf(50, 50);
  expect(heardOf(400, 400)).toBe(400);
});

it('hears few strangers when the work that they cause later leaves the process no time', () => {
  const { timers, clock } = busyProcess();
  const intake = new Intake({ ...clock, idleMs: () => 0 }, () => {});
  let heard = 0;
  for (let n = 0; n < 3000; n++) {
    intake.offer(host(n), 200, () => heard++);
    timers.runFor(10 / 3);
  }
  expect(heard).toBeLessThan(100 + 10 * INTAKE.tricklePerSecond);
});

it('gives the accounts of senders that have gone to new ones', () => {
  const { timers, intake, state, work } = busyProcess();
  for (let n = 0; n < 1000; n++) {
    intake.offer(host(1000 + n), 1, work(0));
    timers.runFor(500);
  }
  timers.runFor(INTAKE.silenceMs);
  intake.offer(NEIGHBOR, 200, work(0));
  for (let n = 0; n < 20_000; n++) intake.offer(host(2000 + n), 1400, work(1));
  intake.offer(NEIGHBOR, 200, work(0));
  expect([state.dropped.size > 0, state.dropped.has(NEIGHBOR)]).toEqual([true, false]);
});
