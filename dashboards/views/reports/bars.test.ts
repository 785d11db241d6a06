import { expect, it } from 'vitest';
import { infoOf, PUBLIC_NAMES } from '../../../nms/changes/catalog.ts';
import { binsOver, gapsOf, heightOf, histogramOf } from './bars.ts';
import { marksOf } from './marks.ts';

const bar = (fromMs: number, periodic: number, triggered = 0) => ({ fromMs, toMs: fromMs + 100, periodic, triggered });
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

it('puts each message in the bar of its interval, with the empty bars between', () => {
  const { slots, periodic, triggered } = histogramOf([bar(500, 0, 3), bar(1500, 7, 1), bar(1900, 9)]);
  expect(slots[15]).toEqual({ fromMs: 1500, toMs: 1600 });
  expect(periodic.slice(14, 21)).toEqual([0, 7, 0, 0, 0, 9, 0]);
  expect([triggered[5], triggered[15], sum(triggered)]).toEqual([3, 1, 4]);
});

it('widens the bars for long intervals, and loses no message', () => {
  const { slots, periodic, beyond } = histogramOf([bar(1900, 50), bar(29_000, 20), bar(29_900, 30)]);
  expect([slots[1], periodic[1], periodic[29], sum(periodic), beyond]).toEqual([
    { fromMs: 1000, toMs: 2000 },
    50,
    50,
    100,
    0,
  ]);
});

it('counts an outage apart, but shows the first message at a new interval', () => {
  const { periodic, beyond } = histogramOf([bar(1900, 5000), bar(3900, 1), bar(600_000, 1)]);
  expect([periodic[39], periodic.length, beyond]).toEqual([1, 44, 1]);
});

it('joins unknown slots into gaps, and takes a zero for data', () => {
  const slots = [0, 1, 2, 3, 4].map((fromMs) => ({ fromMs, toMs: fromMs + 1 }));
  expect(gapsOf(slots, [null, null, 0, 2, null])).toEqual([
    { fromMs: 0, toMs: 2 },
    { fromMs: 4, toMs: 5 },
  ]);
});

it('draws no spike for a bin that has only begun', () => {
  const heights = [60_000, 40_000, 100, 0].map((observedMs) =>
    heightOf({ count: 2, observedMs, perMinute: 0 }, 60_000),
  );
  expect(heights).toEqual([2, 3, 4, null]);
});

it('keeps bins in their places while time passes', () => {
  const quarterTo = (toMs: number) => binsOver({ fromMs: toMs - 900_000, toMs }, 60);
  expect(quarterTo(1_801_234)).toEqual({ fromMs: 900_000, toMs: 1_815_000, bins: 61 });
  expect(quarterTo(1_814_999)).toEqual(quarterTo(1_801_234));
  expect(binsOver({ fromMs: 0, toMs: 60_000 }, 30, 15_000).bins).toBe(4);
  expect(binsOver({ fromMs: 1000, toMs: 2000 }, 30, 15_000)).toEqual({ fromMs: 0, toMs: 30_000, bins: 2 });
  expect(binsOver({ fromMs: 0, toMs: 400 * 86_400_000 }, 60).bins).toBe(58);
});

it('marks what changed at once by the parameter from which the others follow', () => {
  const change = (atMs: number, parameter: string, value: number) => ({
    at: new Date(atMs).toISOString(),
    address: '10.0.0.1',
    name: 'roof',
    ifIndex: 1,
    previous: 0,
    parameter,
    value,
  });
  const changes = [change(0, 'hHoldTime', 12_000), change(0, 'helloInterval', 4000), change(9000, 'hystAccept', 0.7)];
  expect(marksOf(changes, PUBLIC_NAMES.map(infoOf))).toEqual([
    { atMs: 0, text: 'HELLO_INTERVAL 4 s' },
    { atMs: 9000, text: 'HYST_ACCEPT 70%' },
  ]);
});
