import { expect, it } from 'vitest';
import type { NeighborState, RouterState } from '../../nms/http/api.ts';
import { intervalChanges, perMinute, stepsOf } from './series.ts';
import { headcountsOf, slotsOf, statesOf, timelineOf, uptimeOf } from './timeline.ts';

const at = (seconds: number) => new Date(seconds * 1000).toISOString();
const PEER = { address: '10.0.0.2', state: 'symmetric', since: at(150) } as const;

/** The range is from second 100 to second 200. */
function timeline(state: RouterState, polls: number[][], events: [number, NeighborState][] = []) {
  const samples = polls.map(([from, to, helloIntervalMs = 2000]) => ({
    from: at(from),
    to: at(to),
    periodicHellos: 10,
    triggeredHellos: 0,
    helloIntervalMs,
    symmetricNeighbors: 1,
    asymmetricNeighbors: 0,
  }));
  return timelineOf(
    { state },
    {
      history: { from: at(100), to: at(200), samples },
      events: events.map(([seconds, state]) => ({ at: at(seconds), neighbor: PEER.address, state })),
      atMs: 200_000,
    },
  );
}

const inSeconds = (spans: ReturnType<typeof statesOf>) =>
  spans.map(({ fromMs, toMs, state }) => `${fromMs / 1000}-${toMs / 1000} ${state}`);

it('breaks the line at a gap, and marks a new interval', () => {
  const { samples, gaps } = timeline('up', [
    [100, 120],
    [120, 130],
    [160, 190, 4000],
  ]);
  expect(gaps).toEqual([{ fromMs: 130_000, toMs: 160_000 }]);
  const steps = stepsOf(samples, (sample) => perMinute(sample.periodicHellos, sample));
  expect(steps.map(({ y }) => y)).toEqual([30, 30, 60, 60, null, 20, 20]);
  expect(intervalChanges(samples)).toEqual([{ atMs: 160_000, intervalMs: 4000 }]);
});

it('begins in the state of the last event before the range, and counts drops', () => {
  const events: [number, NeighborState][] = [
    [10, 'symmetric'],
    [120, 'down'],
    [125, 'asymmetric'],
    [130, 'symmetric'],
  ];
  const spans = statesOf(timeline('up', [[100, 195]], events), PEER);
  expect(inSeconds(spans)).toEqual(['100-120 symmetric', '120-125 down', '125-130 asymmetric', '130-200 symmetric']);
  expect(uptimeOf(spans)).toEqual({ share: 0.9, drops: 1 });
});

it('does not call a link up while its router is silent, or before it was first seen', () => {
  const spans = statesOf(timeline('unreachable', [[100, 170]]), PEER);
  expect(inSeconds(spans)).toEqual(['100-150 unknown', '150-170 symmetric', '170-200 unknown']);
});

it('keeps an outage that is far shorter than a slot', () => {
  const past = timeline(
    'up',
    [[100, 200]],
    [
      [0, 'symmetric'],
      [160, 'down'],
      [160.1, 'symmetric'],
    ],
  );
  expect(slotsOf(past, statesOf(past, PEER), 4).map(({ state }) => state)).toEqual([
    'symmetric',
    'symmetric',
    'down',
    'symmetric',
  ]);
});

it('counts a neighbor as lost even if it was back by the next poll', () => {
  const past = timeline(
    'up',
    [[100, 200]],
    [
      [0, 'symmetric'],
      [160, 'down'],
      [161, 'symmetric'],
    ],
  );
  expect(headcountsOf(past, [PEER], 4).map(({ symmetric }) => symmetric)).toEqual([1, 1, 0, 1]);
});

it('shows a loss that only the other end could report', () => {
  const spans = statesOf(timeline('unreachable', [[100, 140]], [[0, 'symmetric']]), { ...PEER, state: 'down' });
  expect(inSeconds(spans)).toEqual(['100-140 symmetric', '140-150 unknown', '150-200 down']);
});
